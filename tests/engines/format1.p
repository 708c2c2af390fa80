; 1: program sample;
        ssp 270
        sep 12
        ujp l8
; 6: function next(c: colour): colour;
next:
        ssp 6
        sep 2
; 7: begin next := succ(c) end;
        lda 0 0
        lda 0 5
        ind i
        inc i 1
        chk 0 1
        sto i
        retf
; system.pas:243: function StringOfChar(C: Char; Count: Integer): string;
StringOfChar:
        ssp 7
        sep 3
; system.pas:245: Result := '';
        lda 0 0
        ldc v ""
        sto v
; system.pas:246: if Count <= 0 then Exit;
        lda 0 6
        ind i
        ldc i 0
        leq i
        fjp l1
        ujp l2
; system.pas:247: SetLength(Result, Count);
l1:
        lda 0 0
        lda 0 6
        ind i
        ldc i 1
        csp len
; system.pas:248: FillChar(Result[1], Count, C)
        lda 0 0
        csp own
        ldc i 1
        chl 1
        ixa 1
        lda 0 6
        ind i
        ldc i 1
        div i
        lda 0 5
        ind c
        conv c i
        conv i c
        conv c i
        csp fil
; system.pas:249: end;
l2:
        retf
; system.pas:251: function Space(Count: Integer): string;
Space:
        ssp 6
        sep 8
; system.pas:253: Result := StringOfChar(' ', Count)
        lda 0 0
        mst 1
        ldc c ' '
        lda 0 5
        ind i
        cup 2 StringOfChar
        sto v
; system.pas:254: end;
        retf
; system.pas:329: function NthWord(const Words: string; N, Width: Int64): string;
NthWord:
        ssp 14
        sep 8
; system.pas:332: Result := '';
        lda 0 0
        ldc v ""
        sto v
; system.pas:333: for C in Words do
        lda 0 10
        lda 0 5
        ind v
        sto v
        lda 0 11
        lda 0 10
        ind v
        inc a 1
        sto a
        lda 0 12
        ldc i 0
        sto i
        lda 0 13
        lda 0 10
        ind v
        ind i
        ldc i 1
        sub i
        ldc i 1
        add i
        ldc i 1
        sub i
        sto i
        lda 0 12
        ind i
        lda 0 13
        ind i
        leq i
        fjp l7
        lda 0 9
        lda 0 12
        ind i
        sto i
l3:
        lda 0 8
        lda 0 11
        ind a
        lda 0 9
        ind i
        ixa 1
        ind c
        sto c
; system.pas:334: if C = ' ' then Dec(N) else if N = 0 then Result := Result + C;
        lda 0 8
        ind c
        ldc c ' '
        equ c
        fjp l4
        lda 0 6
        lda 0 6
        ind i
        ldc i 1
        sub i
        sto i
        ujp l5
l4:
        lda 0 6
        ind i
        ldc i 0
        equ i
        fjp l6
        lda 0 0
        lda 0 8
        ind c
        csp one
        csp app
; system.pas:333: for C in Words do
l5:
l6:
        lda 0 9
        ind i
        lda 0 13
        ind i
        les i
        fjp l7
        lda 0 9
        lda 0 9
        ind i
        inc i 1
        sto i
        ujp l3
; system.pas:335: Result := Result + Space(Width - Length(Result))
l7:
        lda 0 0
        mst 1
        lda 0 7
        ind i
        lda 0 0
        ind v
        ind i
        sub i
        cup 1 Space
        csp app
; system.pas:336: end;
        retf
; 10: new(p); p^ := red; seen := [red]; name := 'grün';
l8:
        lda 0 7
        ldc i 1
        new
        lda 0 7
        ind a
        chn
        ldc i 0
        sto i
        lda 0 10
        ldc s [0]
        sto s
        lda 0 14
        ldc v "grün"
        ldc i 255
        csp sts
; 11: s.round := true; s.radius := 2.5;
        lda 0 5
        ldc b true
        stg 0
        lda 0 5
        chv 0 0
        inc a 1
        ldc r 2.5
        sto r
; 12: writeln(p^, ' ', s.radius:1:1, ' ', name);
        lfa output
        mst 0
        ldc v "red green "
        lda 0 7
        ind a
        chn
        ind i
        ldc i 0
        cup 3 NthWord
        ldc i 0
        csp wrv
        lfa output
        ldc c ' '
        ldc i 0
        csp wrc
        lfa output
        lda 0 5
        chv 0 0
        inc a 1
        ind r
        ldc i 1
        ldc i 1
        csp wrf
        lfa output
        ldc c ' '
        ldc i 0
        csp wrc
        lfa output
        lda 0 14
        ldc i 0
        csp wrv
        lfa output
        csp wln
; 13: counts[next(next(p^))] := 1
        lda 0 8
        mst 0
        mst 0
        lda 0 7
        ind a
        chn
        ind i
        cup 1 next
        cup 1 next
        chk 0 1
        ixa 1
        dec a 0
        ldc i 1
        sto i
; 14: end.
        stp

.format 1
.machine wilhelm
.standard extended
.checks all
.variants 0 cells 1..1 tag 0 [1..1] [0..0]

; For messages and the debugger. It is ignored once the code above is edited.
.file "format1.pas"
.line "program sample;"
.line "type colour = (red, green);"
.line "  shape = record case round: boolean of true: (radius: real); false: (side: integer) end;"
.line "var s: shape; p: ^colour; counts: array [colour] of integer; seen: set of colour; name: string;"
.line ""
.line "function next(c: colour): colour;"
.line "begin next := succ(c) end;"
.line ""
.line "begin"
.line "  new(p); p^ := red; seen := [red]; name := 'grün';"
.line "  s.round := true; s.radius := 2.5;"
.line "  writeln(p^, ' ', s.radius:1:1, ' ', name);"
.line "  counts[next(next(p^))] := 1"
.line "end."
.line ""
.file "system.pas" library
.skip 242 5752
.line "function StringOfChar(C: Char; Count: Integer): string;"
.skip 1 6
.line "  Result := '';"
.line "  if Count <= 0 then Exit;"
.line "  SetLength(Result, Count);"
.line "  FillChar(Result[1], Count, C)"
.line "end;"
.skip 1 1
.line "function Space(Count: Integer): string;"
.skip 1 6
.line "  Result := StringOfChar(' ', Count)"
.line "end;"
.skip 74 2109
.line "function NthWord(const Words: string; N, Width: Int64): string;"
.skip 2 19
.line "  Result := '';"
.line "  for C in Words do"
.line "    if C = ' ' then Dec(N) else if N = 0 then Result := Result + C;"
.line "  Result := Result + Space(Width - Length(Result))"
.line "end;"
.skip 64 1772
.spans 9..15 9..15 9..15 232..264 232..264 272..276 285..286 285..286 280..287 280..287
.spans 272..287 288..291 6222..6276 6222..6276 6286..6292 6296..6298 6286..6298 6305..6310 6305..6310 6314..6315
.spans 6305..6315 6302..6325 6321..6325 6339..6345 6347..6352 6347..6352 6339..6345 6329..6353 6366..6375 6366..6375
.spans 6373..6374 6373..6374 6366..6375 6377..6382 6377..6382 6377..6382 6377..6382 6384..6385 6384..6385 6384..6385
.spans 6384..6385 6384..6385 6357..6386 6387..6390 6393..6431 6393..6431 6441..6447 6451..6475 6464..6467 6469..6474
.spans 6469..6474 6451..6475 6441..6475 6476..6479 8590..8652 8590..8652 8675..8681 8685..8687 8675..8687 8700..8705
.spans 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705
.spans 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705
.spans 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8700..8705 8691..8705 8691..8705 8691..8705 8700..8705
.spans 8700..8705 8700..8705 8695..8696 8700..8705 8700..8705 8691..8705 8691..8705 8700..8705 8700..8705 8691..8705
.spans 8716..8717 8716..8717 8720..8723 8716..8723 8713..8775 8733..8734 8733..8734 8733..8734 8729..8735 8729..8735
.spans 8729..8735 8713..8775 8744..8745 8744..8745 8748..8749 8744..8749 8741..8775 8755..8761 8774..8775 8774..8775
.spans 8774..8775 8755..8775 8691..8705 8691..8705 8700..8705 8700..8705 8691..8705 8691..8705 8691..8705 8691..8705
.spans 8691..8705 8691..8705 8691..8705 8691..8705 8779..8785 8798..8827 8804..8809 8804..8809 8819..8825 8819..8825
.spans 8819..8825 8804..8826 8798..8827 8779..8827 8828..8831 306..307 302..308 302..308 310..312 310..312
.spans 310..312 316..319 310..319 321..325 329..334 321..334 336..340 344..351 336..340 336..351
.spans 355..362 366..370 355..370 372..380 372..380 372..380 384..387 372..387 391..432 399..401
.spans 399..401 399..401 399..401 399..401 399..401 399..401 399..401 399..401 399..401 391..432
.spans 403..406 403..406 403..406 391..432 408..416 408..416 408..416 408..416 417..418 419..420
.spans 408..420 391..432 422..425 422..425 422..425 391..432 427..431 427..431 427..431 391..432
.spans 391..432 436..458 443..457 448..456 453..455 453..455 453..455 453..455 448..456 443..457
.spans 443..457 436..458 436..458 462..463 436..463 464..467
.statements 0 9..15 3 232..264 5 272..287 11 288..291 12 6222..6276 14 6286..6298 17 6302..6325 22 6321..6325
.statements 23 6329..6353 28 6357..6386 43 6387..6390 44 6393..6431 46 6441..6475 53 6476..6479 54 8590..8652 56 8675..8687
.statements 59 8691..8775 100 8713..8775 105 8729..8735 112 8741..8775 117 8755..8775 122 8691..8705 134 8779..8827 144 8828..8831
.statements 145 302..308 148 310..319 153 321..334 156 336..351 160 355..370 163 372..387 168 391..432 201 436..463
.statements 215 464..467
.routine "sample" 0..216 270
.variable "s" 5 0 variable
.variable "p" 7 1 variable
.variable "counts" 8 2 variable
.variable "seen" 10 3 variable
.variable "name" 14 4 variable
.routine "next" 3..12 6 in 0 at next
.variable "next" 0 5 result
.variable "c" 5 5 parameter
.routine "StringOfChar" 12..44 7 in 0 at StringOfChar library
.variable "StringOfChar" 0 6 result
.variable "C" 5 7 parameter
.variable "Count" 6 8 parameter
.routine "Space" 44..54 6 in 0 at Space library
.variable "Space" 0 6 result
.variable "Count" 5 8 parameter
.routine "NthWord" 54..145 14 in 0 at NthWord library
.variable "NthWord" 0 6 result
.variable "Words" 5 6 parameter
.variable "N" 6 9 parameter
.variable "Width" 7 9 parameter
.variable "C" 8 7 variable
.variable "position" 9 8 temporary
.variable "vector" 10 6 temporary
.variable "elements" 11 10 temporary
.variable "for start" 12 8 temporary
.variable "for limit" 13 8 temporary
.type 0 "shape" 2 record "round" 0 11 "radius" 1 12 "side" 1 8
.type 1 "^colour" 1 pointer 5
.type 2 "array [colour] of integer" 2 array 5 0 1 8
.type 3 "set of colour" 4 set 5
.type 4 "string" 256 shortstring
.type 5 "colour" 1 enumeration "red" "green"
.type 6 "string" 1 string
.type 7 "char" 1 character
.type 8 "integer" 1 integer
.type 9 "int64" 1 integer
.type 10 "pointer" 1 pointer
.type 11 "boolean" 1 boolean
.type 12 "real" 1 real
.check 9 result 5
.check 31 index 8
.check 210 index 5
.values 147 5
.fingerprint e3647c9b88b385e4
