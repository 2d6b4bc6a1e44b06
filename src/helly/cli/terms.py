"""What the command line calls the arguments and functions that the library's messages name."""

TERMS = {
    "ago=True": "--ago",
    "all_pairs=True": "--all-pairs",
    "calculus=": "-c",
    "end=": "--end",
    "format=": "--format",
    "helly.qualify()": "helly qualify",
    "helly.write()": "helly index",
    "labels=": "--label",
    "labels={LABEL: RELATION}": "--label LABEL=RELATION",
    "len(closure)": "helly close --count",
    "random_network()": "helly generate random",
    "relation=": "--relation",
    'relation="after"': "--relation after",
    "relations()": "helly query",
    "scenario()": "helly solve",
    "sparse=True": "--sparse",
    "start=": "--start",
    "strict=True": "--strict",
}
