; add(total, square(total))
        mst 0
        lda 0 5
        mst 0
        lda 0 5
        ind i
        cup 1 square
        cup 2 add
