NB. Linear recurrences: finding one, running it, and its generating function. After "A note on
NB. Berlekamp Massey Algorithm" (2020), and Eugene McDonnell's "Heron's Rule and Integer-Area
NB. Triangles" (Vector 12.3, 1996). Coefficients c say that a[n] = c0 a[n-1] + c1 a[n-2] + ...
NB. The helpers take a modulus of 0 for exact arithmetic, since 0 | y is y.

NB. x bm y: the shortest coefficients that generate the terms y: exact, or modulo the prime x.
bm=: (0 shortest_j_ x:@,) : ([: narrowed_j_ moduli_j_@[ ([ shortest_j_ |) whole_j_@,@])

NB. Berlekamp-Massey. The relation is kept as 1,-c. When it misses a term, the relation that was
NB. last outgrown, shifted so that its own miss falls on this term, cancels the miss and spoils no
NB. earlier term.
shortest_j_=: 4 : 0
relation=. outgrown=. , 1x
shift=. scale=. 1
for_at. i. # y do.
  miss=. x | +/ relation * y {~ at - i. # relation
  if. miss ~: 0 do.
    mended=. x | -/ relation ,: (shift # 0) , outgrown * x | miss * scale
    order=. <: # relation
    if. at >: 2 * order do.
      outgrown=. relation
      if. x do. scale=. x reciprocal miss else. scale=. % miss end.
      order=. 1 + at - order
      shift=. 0
    end.
    relation=. (1 + order) {. mended
  end.
  shift=. shift + 1
end.
x | - }. relation
)

NB. The generating function of the coefficients x and the first terms y, as numerator;denominator.
generating_j_=: 4 : 0
denominator=. 1 , - x
((1 >. # y) {. (y , 0) pm denominator) ; denominator
)

NB. genfun y: the generating function of the terms y, as numerator;denominator.
genfun=: 3 : 0
c=. bm_z_ y
(#~ 1 , [: +./\. 0 ~: }.)&.> c generating_j_ x: (# c) {. y
)

NB. x term y: the terms numbered y, from 0. x is c;a, with the first terms a, or c;a;p to work
NB. modulo p.
term=: 4 : 0
'c a modulus'=. x:&.> 3 {. x , <0
if. a <&# c do. refuse_j_ (": # c) , ' coefficients need as many first terms, not ' , ": # a end.
if. 1 e. 0 > , y do. refuse_j_ 'terms are numbered from 0' end.
if. (modulus ~: 0) *. (-: <.) c ,&, a ,&, modulus do.
  terms=. (c ; a ; modulus) 128!:20 whole_j_ y
else.
  terms=. (modulus ; modulus |&.> c generating_j_&, a) coefficient_j_"1 0 whole_j_ y
end.
narrowed_j_^:(modulus ~: 0) terms
)

NB. Coefficient y of a power series, for x of modulus;numerator;denominator, by the method of Bostan
NB. and Mori. Multiplying above and below by the denominator at -z leaves only even powers below, so
NB. just the even or the odd half of the numerator matters, and each step halves y.
coefficient_j_=: 4 : 0
'modulus above below'=. x
below=. (1 + # above) {. below
signs=. (# below) $ 1 _1
evens=. 2 * i. # below
halves=. 0 1 +/ }: evens
for_bit. |. 1 = #: y do.
  mirrored=. signs * below
  above=. modulus | (bit { halves) { above +//.@(*/) mirrored
  below=. modulus | evens { below +//.@(*/) mirrored
end.
{. above
)
