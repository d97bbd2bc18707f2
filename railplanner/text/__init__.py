"""The product's words and formats, in the user's language."""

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
