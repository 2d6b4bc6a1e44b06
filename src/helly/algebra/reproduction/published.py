"""The values that the paper prints. They are compared with results, and never used in one.

Zhiguo Long and Sanjiang Li, "On Distributive Subalgebras of Qualitative Spatial and Temporal
Calculi", arXiv:1506.00337. Lists of relations have spaces between them.
"""

PA_CLOSURE = "< > = *"
C_PA = "< > = * <= >="
S_PA = "< > = * !="

# Tables 3, 4 and 5: the closure of IA's atoms, and what each maximal subalgebra adds to it.
IA_CLOSURE = """
    eq d|oi|f fi d|o|s f d|di|o|oi|s|si|f|fi|eq f|fi|eq bi si bi|oi|mi s bi|di|oi|mi|si s|si|eq
    bi|d|oi|mi|f mi bi|d|di|o|oi|mi|s|si|f|fi|eq m b oi b|o|m o b|di|o|m|fi di b|d|o|m|s
    di|oi|si b|d|di|o|oi|m|s|si|f|fi|eq di|o|fi b|bi|d|di|o|oi|m|mi|s|si|f|fi|eq d
"""
C_IA_ADDS = """
    fi|eq di|fi d|di|o|oi|mi|s|si|f|fi|eq f|eq di|si d|di|o|oi|m|s|si|f|fi|eq si|eq di|si|fi|eq
    d|di|o|oi|m|mi|s|si|f|fi|eq s|eq di|oi|si|f|fi|eq bi|mi oi|f di|oi|mi|si bi|oi|mi|f oi|si
    di|oi|mi|si|f|fi|eq bi|oi|mi|si oi|si|f|eq di|o|s|si|fi|eq bi|oi|mi|si|f|eq oi|mi di|o|m|fi
    bi|di|oi|mi|si|f|fi|eq oi|mi|f di|o|m|s|si|fi|eq bi|d|oi|mi|s|si|f|eq oi|mi|si d|f
    bi|d|di|o|oi|m|mi|s|si|f|fi|eq oi|mi|si|f|eq d|s b|m o|fi d|s|f|eq b|o|m|fi o|s
    d|oi|s|si|f|eq b|o|m|s o|s|fi|eq d|oi|mi|f b|o|m|s|fi|eq o|m d|oi|mi|s|si|f|eq
    b|di|o|m|s|si|fi|eq o|m|fi d|o|s|f|fi|eq b|d|o|m|s|f|fi|eq o|m|s d|o|m|s
    b|d|di|o|oi|m|mi|s|si|f|fi|eq o|m|s|fi|eq d|o|m|s|f|fi|eq
"""
S_IA_ADDS = """
    f|fi bi|d|di|o|oi|s|si b|d|di|o|oi|m|s|si s|si bi|d|di|o|oi|s|si|f|fi|eq b|bi|d|di|o|oi
    di|oi bi|d|di|o|oi|mi b|bi|d|di|o|oi|f|fi di|o bi|d|di|o|oi|mi|f|fi b|bi|d|di|o|oi|s|si d|oi
    bi|d|di|o|oi|mi|s|si b|bi|d|di|o|oi|s|si|f|fi|eq d|o b|o b|bi|d|di|o|oi|mi d|di|o|oi b|di|o
    b|bi|d|di|o|oi|mi|f|fi d|di|o|oi|f|fi b|di|o|fi b|bi|d|di|o|oi|mi|s|si d|di|o|oi|s|si
    b|di|o|m b|bi|d|di|o|oi|mi|s|si|f|fi|eq bi|oi b|d|o b|bi|d|di|o|oi|m bi|di|oi b|d|o|s
    b|bi|d|di|o|oi|m|f|fi bi|di|oi|si b|d|o|m b|bi|d|di|o|oi|m|s|si bi|di|oi|mi b|d|di|o|oi
    b|bi|d|di|o|oi|m|s|si|f|fi|eq bi|d|oi b|d|di|o|oi|f|fi b|bi|d|di|o|oi|m|mi bi|d|oi|f
    b|d|di|o|oi|s|si b|bi|d|di|o|oi|m|mi|f|fi bi|d|oi|mi b|d|di|o|oi|s|si|f|fi|eq
    b|bi|d|di|o|oi|m|mi|s|si bi|d|di|o|oi b|d|di|o|oi|m bi|d|di|o|oi|f|fi b|d|di|o|oi|m|f|fi
"""

IA_DIMENSIONS = {"b": 2, "m": 1, "o": 2, "s": 1, "d": 2, "f": 1, "eq": 0}

# The paper names the smaller of each pair, and for the rest refers to its authors' earlier work.
RCC_SIZES = {"rcc5": [14, 20], "rcc8": [41, 64]}

# Figure 2, row by row: a name, and how x compares with x' and y with y'.
CRA_ROWS = "NW:<> N:=> NW:>> W:<= EQ:== E:>= SW:<< S:=< SW:><"

# Section 6.2, with a space between the rows of a matrix.
CRC = {"R": "100 110 001", "S": "111 001 001", "T": "001 111 010"}
CRC_LEFT, CRC_RIGHT = "001 001 000", "001 111 000"
