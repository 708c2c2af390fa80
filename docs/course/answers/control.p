; while a < b do a := a * 2
test:
        ldc a 5
        ind i
        ldc a 6
        ind i
        les i
        fjp done
        ldc a 5
        ldc a 5
        ind i
        ldc i 2
        mul i
        sto i
        ujp test
done:
