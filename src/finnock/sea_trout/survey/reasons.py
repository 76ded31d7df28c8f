"""Why a row is left out. Each row gets the first reason that applies, in this order."""

NOT_DATA = "not a fish of this study"
MISALIGNED = "cells out of line"
BAD_COUNT = "count not understood"
NO_RIVER = "no river"
NO_YEAR = "no year"
SAME_FISH = "another row of the same fish"
NO_LENGTH = "no length"
JUVENILE = "juvenile"
BAD_LENGTH = "implausible length"
CONDITION = "implausible weight for length"
NO_READING = "no scale reading"
BAD_READING = "reading not understood"
UNRELIABLE = "unreliable age"
MARINE = "caught at sea"
NO_SMOLT_AGE = "unreadable smolt age"

EXPLANATIONS = {
    NOT_DATA: "Comments, totals, repeated headers and rows that the setting where does not select.",
    MISALIGNED: "The row has more or fewer cells than the header.",
    BAD_COUNT: "The number of fish that the row stands for is not a whole number above 0.",
    NO_RIVER: "The river is empty.",
    NO_YEAR: "Neither date nor year can be read.",
    SAME_FISH: "A further reading or scale, or a double entry: the same id, year and size.",
    NO_LENGTH: "Neither a fresh nor a thawed length can be read.",
    JUVENILE: "The reading has no sea age, so the fish has not been to sea.",
    BAD_LENGTH: "Outside min_length and max_length, or in another unit than the rest of its file.",
    CONDITION: "The condition factor is far from that of the other fish: most often a typing slip.",
    NO_READING: "The scales were not read.",
    BAD_READING: "The reading does not follow the notation.",
    UNRELIABLE: "The age is flagged as unreliable.",
    MARINE: "Its river, and whether it would have spawned that year, are unknown.",
    NO_SMOLT_AGE: "The years in fresh water cannot be counted (see unknown_smolt_age).",
}
# What a line of config can do for such rows, where the file need not be edited.
REMEDIES = {
    BAD_COUNT: "If the column holds no counts, set sea_trout.columns: {count: []}.",
    NO_RIVER: 'If they share a river, set sea_trout.codes: {river: {"": its name}}.',
    NO_YEAR: 'If they share a year, give it as with sea_trout.codes: {year: {"": 2020}}.',
    BAD_LENGTH: "If they are right, change sea_trout.min_length, max_length or units.",
    BAD_READING: "A lab's own spellings can be translated under sea_trout.codes.",
}
# Rows that the user can probably mend, and should hear about.
MENDABLE = (MISALIGNED, BAD_COUNT, NO_RIVER, NO_YEAR, NO_LENGTH, BAD_LENGTH, BAD_READING)
