; Doubles 21 in a function.
        ssp 5
        sep 8
        mst 0
        ldc i 21
        cup 1 double
        out i
        stp
double: ssp 6
        sep 2
        lod i 0 5
        dpl i
        add i
        str i 0 0
        retf
