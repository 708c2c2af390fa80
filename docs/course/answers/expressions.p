; c := (a - b) * -c
        ldc a 7
        ldc a 5
        ind i
        ldc a 6
        ind i
        sub i
        ldc a 7
        ind i
        neg i
        mul i
        sto i
