; head^.next^.key := 2
        ldc a 5
        ind a
        chn
        inc a 1
        ind a
        chn
        inc a 0
        ldc i 2
        sto i
