; A loop for Antwerp's machine, as a student's compiler would write it:
;   sum := 0; for i := 0 to 29999999 do sum := sum + i * i - i div 3; write(sum)
; The closing banner gives the number of instructions that were run.
ssp 5
mst 0
cup 0 main
hlt
main:
ssp 7
ldc i 0
str i 0 5
ldc i 0
str i 0 6
again:
lod i 0 6
ldc i 30000000
les i
fjp done
lda 0 5
lod i 0 5
lod i 0 6
lod i 0 6
mul i
add i
lod i 0 6
ldc i 3
div i
sub i
sto i
lda 0 6
dpl a
ind i
inc i 1
sto i
ujp again
done:
lod i 0 5
out i
retp
