# Things that face north, east, south or west. "x right y": x faces a quarter turn right of y.
comp_table_file heading.comp
converse_file heading.conv
identity same
calculus_size 4
closure_decides_atomic true
