; calls := calls + 1
        lda 2 5
        lda 2 5
        ind i
        ldc i 1
        add i
        sto i
