; n[j, i] := 9
        ldc a 19
        ldc a 6
        ind i
        chk -1 1
        ixa 2
        ldc a 5
        ind i
        chk 1 2
        ixa 1
        dec a -1   ; d = -1·2 + 1·1
        ldc i 9
        sto i
