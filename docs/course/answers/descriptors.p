; t[n, n] := 33
        lda 0 6
        dpl a
        ind a
        ldc i 0
        lda 0 5
        ind i
        add i
        ldd 7
        mul i
        lda 0 5
        ind i
        add i
        ixa 1
        sli a
        ldc i 33
        sto i
