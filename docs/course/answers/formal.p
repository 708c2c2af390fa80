; y := apply(plus, 1)
        lda 0 6
        mst 1
        ldc p plus
        lda 0 0
        ldc i 1
        cup 3 apply
        sto i
