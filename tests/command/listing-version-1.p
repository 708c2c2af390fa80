; 1: program shapes(output);
        ssp 15
        sep 9
        ujp l7
; 13: function area(var s: shape): real;
area:
        ssp 7
        sep 4
; 15: case s.form of
        lda 0 6
        lod a 0 5
        inc a 7
        ind i
        sto i
        lda 0 6
        ind i
        ldc i 0
        geq i
        fjp l4
        lda 0 6
        ind i
        ldc i 1
        leq i
        fjp l4
        lda 0 6
        ind i
        dec i 0
        ixj l1
l1:
        ujp l2
        ujp l3
; 16: circle: area := pi * sqr(s.radius);
l2:
        lda 0 0
        ldc r 3.141592653589793
        lod a 0 5
        inc a 8
        ind r
        dpl r
        mul r
        mul r
        sto r
        ujp l4
; 17: square: area := sqr(s.side)
l3:
        lda 0 0
        lod a 0 5
        inc a 8
        ind i
        dpl i
        mul i
        conv i r
        sto r
        ujp l4
; 19: end;
l4:
        retf
; 21: function sum(function f(n: integer): integer; n: integer): integer;
sum:
        ssp 8
        sep 11
; 23: if n = 0 then sum := 0 else sum := f(n) + sum(f, n - 1)
        lda 0 7
        ind i
        ldc i 0
        equ i
        fjp l5
        lda 0 0
        ldc i 0
        sto i
        ujp l6
l5:
        lda 0 0
        mstf 0 5
        lda 0 7
        ind i
        smp 1
        cupi 0 5
        mst 1
        lod p 0 5
        lod a 0 6
        lda 0 7
        ind i
        ldc i 1
        sub i
        cup 3 sum
        add i
        sto i
; 24: end;
l6:
        retf
; 26: function squared(n: integer): integer;
squared:
        ssp 6
        sep 3
; 27: begin squared := n * n end;
        lda 0 0
        lda 0 5
        ind i
        lda 0 5
        ind i
        mul i
        sto i
        retf
; 30: new(all[1]); new(all[2]); seen := [];
l7:
        lda 0 5
        ldc i 1
        chk 1 2
        ixa 1
        dec a 1
        ldc i 9
        new
        lda 0 5
        ldc i 2
        chk 1 2
        ixa 1
        dec a 1
        ldc i 9
        new
        lda 0 7
        ldc s []
        sto s
; 31: with all[1]^ do begin name := 'circle'; form := circle; radius := 2 end;
        lda 0 12
        lda 0 5
        ldc i 1
        chk 1 2
        ixa 1
        dec a 1
        ind a
        chn
        sto a
        lda 0 12
        ind a
        inc a 0
        ldc v "circle"
        ldc i 6
        csp sts
        lda 0 12
        ind a
        inc a 7
        ldc i 0
        sto i
        lda 0 12
        ind a
        inc a 8
        ldc i 2
        conv i r
        sto r
; 32: with all[2]^ do begin name := 'square'; form := square; side := 3 end;
        lda 0 12
        lda 0 5
        ldc i 2
        chk 1 2
        ixa 1
        dec a 1
        ind a
        chn
        sto a
        lda 0 12
        ind a
        inc a 0
        ldc v "square"
        ldc i 6
        csp sts
        lda 0 12
        ind a
        inc a 7
        ldc i 1
        sto i
        lda 0 12
        ind a
        inc a 8
        ldc i 3
        sto i
; 33: for i := 1 to 2 do begin
        lda 0 13
        ldc i 1
        sto i
        lda 0 14
        ldc i 2
        sto i
        lda 0 13
        ind i
        lda 0 14
        ind i
        leq i
        fjp l9
        lda 0 11
        lda 0 13
        ind i
        sto i
; 34: writeln(all[i]^.name + ' ', area(all[i]^):0:2);
l8:
        lfa output
        lda 0 5
        lda 0 11
        ind i
        chk 1 2
        ixa 1
        dec a 1
        ind a
        chn
        inc a 0
        ldc v " "
        csp cat
        ldc i 0
        csp wrv
        lfa output
        mst 0
        lda 0 5
        lda 0 11
        ind i
        chk 1 2
        ixa 1
        dec a 1
        ind a
        chn
        cup 1 area
        ldc i 0
        ldc i 2
        csp wrf
        lfa output
        csp wln
; 35: seen := seen + [all[i]^.form]
        lda 0 7
        lda 0 7
        ind s
        lda 0 5
        lda 0 11
        ind i
        chk 1 2
        ixa 1
        dec a 1
        ind a
        chn
        inc a 7
        ind i
        sgs
        uni
        sto s
; 33: for i := 1 to 2 do begin
        lda 0 11
        ind i
        lda 0 14
        ind i
        les i
        fjp l9
        lda 0 11
        lda 0 11
        ind i
        inc i 1
        sto i
        ujp l8
; 37: writeln(square in seen, ' ', sum(squared, 4));
l9:
        lfa output
        ldc i 1
        lda 0 7
        ind s
        inn
        ldc i 0
        csp wrb
        lfa output
        ldc c ' '
        ldc i 0
        csp wrc
        lfa output
        mst 0
        ldc p squared
        lda 0 0
        ldc i 4
        cup 3 sum
        ldc i 0
        csp wri
        lfa output
        csp wln
; 38: i := 3;
        lda 0 11
        ldc i 3
        sto i
; 39: dispose(all[i])
        lda 0 5
        lda 0 11
        ind i
        chk 1 2
        ixa 1
        dec a 1
        ind a
        ldc i 9
        dsp
; 40: end.
        stp

.format 1
.machine wilhelm
.standard extended
.checks bounds

; For messages and the debugger. It is ignored once the code above is edited.
.file "shapes.pas"
.line "program shapes(output);"
.line "type"
.line "  kind = (circle, square);"
.line "  shape = record"
.line "    name: string[6];"
.line "    case form: kind of circle: (radius: real); square: (side: integer)"
.line "  end;"
.line "var"
.line "  all: array[1..2] of ^shape;"
.line "  seen: set of kind;"
.line "  i: integer;"
.line ""
.line "function area(var s: shape): real;"
.line "begin"
.line "  case s.form of"
.line "    circle: area := pi * sqr(s.radius);"
.line "    square: area := sqr(s.side)"
.line "  end"
.line "end;"
.line ""
.line "function sum(function f(n: integer): integer; n: integer): integer;"
.line "begin"
.line "  if n = 0 then sum := 0 else sum := f(n) + sum(f, n - 1)"
.line "end;"
.line ""
.line "function squared(n: integer): integer;"
.line "begin squared := n * n end;"
.line ""
.line "begin"
.line "  new(all[1]); new(all[2]); seen := [];"
.line "  with all[1]^ do begin name := 'circle'; form := circle; radius := 2 end;"
.line "  with all[2]^ do begin name := 'square'; form := square; side := 3 end;"
.line "  for i := 1 to 2 do begin"
.line "    writeln(all[i]^.name + ' ', area(all[i]^):0:2);"
.line "    seen := seen + [all[i]^.form]"
.line "  end;"
.line "  writeln(square in seen, ' ', sum(squared, 4));"
.line "  i := 3;"
.line "  dispose(all[i])"
.line "end."
.line ""
.file "system.pas" library
.skip 435 11275
.spans 9..15 9..15 9..15 243..276 243..276 291..297 291..297 291..297 291..297 291..297
.spans 291..297 291..297 286..378 286..378 286..378 291..297 291..297 286..378 286..378 286..378
.spans 291..297 291..297 286..378 286..378 286..378 286..378 313..317 321..323 330..338 330..338
.spans 330..338 326..339 326..339 321..339 313..339 286..378 353..357 365..371 365..371 365..371
.spans 361..372 361..372 361..372 353..372 286..378 379..382 385..451 385..451 464..465 464..465
.spans 468..469 464..469 461..516 475..478 482..483 475..483 461..516 489..492 496..500 498..499
.spans 498..499 496..500 496..500 503..516 507..508 507..508 510..511 510..511 514..515 510..515
.spans 503..516 496..516 489..516 517..520 523..560 523..560 568..575 579..580 579..580 583..584
.spans 583..584 579..584 568..584 585..588 603..609 607..608 607..608 603..609 603..609 599..610
.spans 599..610 616..622 620..621 620..621 616..622 616..622 612..623 612..623 625..629 633..635
.spans 625..635 644..651 644..651 648..649 648..649 644..650 644..650 644..651 644..651 644..651
.spans 661..665 661..665 661..665 669..677 661..665 661..677 679..683 679..683 679..683 687..693
.spans 679..693 695..701 695..701 695..701 705..706 705..706 695..706 719..726 719..726 723..724
.spans 723..724 719..725 719..725 719..726 719..726 719..726 736..740 736..740 736..740 744..752
.spans 736..740 736..752 754..758 754..758 754..758 762..768 754..768 770..774 770..774 770..774
.spans 778..779 770..779 796..797 796..797 796..797 801..802 801..802 801..802 796..797 796..797
.spans 801..802 801..802 787..802 787..903 791..792 796..797 796..797 796..797 816..862 824..836
.spans 828..829 828..829 828..829 824..830 824..830 824..831 824..831 824..836 839..842 824..842
.spans 824..842 824..842 816..862 844..857 849..856 853..854 853..854 853..854 849..855 849..855
.spans 849..856 849..856 844..857 858..859 860..861 844..861 816..862 816..862 868..872 876..880
.spans 876..880 884..896 888..889 888..889 888..889 884..890 884..890 884..891 884..891 884..896
.spans 884..896 884..896 876..897 868..897 791..792 791..792 801..802 801..802 787..802 787..903
.spans 791..792 791..792 791..792 787..802 787..802 787..903 907..952 915..921 925..929 925..929
.spans 915..929 915..929 915..929 907..952 931..934 931..934 931..934 907..952 936..951 940..947
.spans 940..947 949..950 936..951 936..951 936..951 907..952 907..952 956..957 961..962 956..962
.spans 974..980 978..979 978..979 978..979 974..980 974..980 974..980 966..981 966..981 982..985
.statements 0 9..15 3 243..276 5 286..378 26 313..339 36 353..372 45 379..382 46 385..451 48 461..516
.statements 53 475..483 57 489..516 73 517..520 74 523..560 76 568..584 83 585..588 84 599..610 91 612..623
.statements 98 625..635 101 639..710 110 661..677 116 679..693 121 695..706 127 714..783 136 736..752 142 754..768
.statements 147 770..779 152 787..903 168 816..862 198 868..897 214 787..802 226 907..952 247 956..962 250 966..981
.statements 259 982..985
.routine "shapes" 0..260 15
.variable "all" 5 0 variable
.variable "seen" 7 1 variable
.variable "i" 11 2 variable
.variable "with address" 12 3 temporary
.variable "for start" 13 2 temporary
.variable "for limit" 14 2 temporary
.routine "area" 3..46 7 in 0 at area
.variable "area" 0 4 result
.variable "s" 5 5 parameter reference
.variable "case value" 6 2 temporary
.routine "sum" 46..74 8 in 0 at sum
.variable "sum" 0 2 result
.variable "f" 5 6 parameter
.variable "n" 7 2 parameter
.routine "squared" 74..84 6 in 0 at squared
.variable "squared" 0 2 result
.variable "n" 5 2 parameter
.type 0 "array [1..2] of ^shape" 2 array 7 1 2 8
.type 1 "set of kind" 4 set 9
.type 2 "integer" 1 integer
.type 3 "pointer" 1 pointer
.type 4 "real" 1 real
.type 5 "shape" 9 record "name" 0 10 "form" 7 9 "radius" 8 4 "side" 8 2
.type 6 "function (integer): integer" 2 routine
.type 7 "1..2" 1 integer
.type 8 "^shape" 1 pointer 5
.type 9 "kind" 1 enumeration "circle" "square"
.type 10 "string[6]" 7 shortstring
.check 86 index 2
.check 93 index 2
.check 104 index 2
.check 130 index 2
.check 172 index 2
.check 187 index 2
.check 204 index 2
.check 253 index 2
.values 62 2 90 5 97 5
.fingerprint be7b30e780d58bce
