"""The colours that pictures share."""

TEXT, MUTED, LINE, FAINT = "#1b2430", "#5d6775", "#8a94a2", "#e3e7ec"
BLUE, PALE_BLUE = "#2a6496", "#eef4fa"  # variables and atoms
RED, PALE_RED = "#c4380d", "#fdeee7"  # a conflict
GOLD, PALE_GOLD = "#9a6a00", "#fff3cf"  # the variables that the user asked for
