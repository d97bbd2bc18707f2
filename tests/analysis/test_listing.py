from itertools import count, islice

from railplanner.analysis.listing import Column, Listing, in_percent


def test_an_export_has_keys_and_values_where_a_user_has_labels_and_what_is_shown():
    listing = Listing(
        Column("level", "Level", ["A", "B"]),
        Column("yield", "Yield (%)", [0.456, None], in_percent),
    ).only("yield", "level")
    assert (listing.keys, list(listing.rows())) == (["yield", "level"], [(0.456, "A"), (None, "B")])
    assert listing.labels == ["Yield (%)", "Level"]
    assert list(listing.shown_rows()) == [(46, "A"), (None, "B")]


def test_rows_are_made_only_as_they_are_read():
    endless = Listing(Column("a", "A", count()), Column("b", "B", count(5)))
    assert list(islice(endless.without("a").rows(), 2)) == [(5,), (6,)]


def test_blank_columns_are_trimmed_and_those_of_zeros_only_if_they_are_named():
    cells = {"blank": [None, None], "zeros": [0, 0], "named": [0.0, None], "used": [0, 1]}
    listing = Listing(*(Column(key, key, iter(values)) for key, values in cells.items()))
    assert list(listing.trimmed("named", "used").rows()) == [(0, 0), (0, 1)]
    assert Listing(Column("a", "A", [])).trimmed("a").keys == ["a"]
