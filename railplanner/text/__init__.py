"""The product's words and formats, in the user's language.

Whatever a user reads is a whole sentence with named places, through `tr`, `trn` or `trc`. A place
holds a name, a number, a date, a list or a whole clause, never a piece of grammar. Numbers are
written for the user's region, so pass a year as a string. A problem's text has a `code`, which
follows it through exceptions into `Problem.code`. Keys stay English; mark one "not translated" in a
comment if it reads like words.

A process has one language, settled before the first module that has text is imported. So constants
may be translated, and nothing may compare or take apart translated text.
"""

from railplanner.text.formats import (
    format_date,
    format_number,
    format_percent,
    month_in_words,
    plain,
    spell_date,
)
from railplanner.text.phrases import all_of, listed, one_of, sentences
from railplanner.text.translation import Plural, tr, trc, trn
