NB. Conversions: Unicode, hexadecimal and binary forms of numbers.

NB. utf8 y: the text y as UTF-8 bytes.
utf8=: 8&u: :. (7&u:)
NB. ucp y: the text y as code points; ASCII stays bytes.
ucp=: 7&u: :. (8&u:)
NB. uucp y: the text y as code points, always in wide characters.
uucp=: u:@(7&u:) :. (8&u:)
NB. ucpcount y: the number of code points in the text y.
ucpcount=: #@(7&u:)
NB. isutf8 y: 1 if y is bytes that are valid UTF-8.
isutf8=: 0:`(1:@(7&u:) :: 0:)@.(2 = 3!:0)
NB. isutf16 y: 1 if y is two-byte characters that are valid UTF-16.
isutf16=: 0:`((-: u:@(7&u:)@(8&u:)) :: 0:@,)@.(131072 = 3!:0)

hexadecimal_j_=: '0123456789abcdef' {~ 16&(#.^:_1)
unhexadecimal_j_=: 16 #. 16 | '0123456789abcdef0123456789ABCDEF'&i.
NB. hfd y: the integers y in hexadecimal.
hfd=: hexadecimal_j_@] :. unhexadecimal_j_
NB. dfh y: the number that each row of y spells in hexadecimal.
dfh=: unhexadecimal_j_ :. hexadecimal_j_

NB. x ic y: integers to bytes (x is 1, 2 or 3) and back (x is negative), as 3!:4.
ic=: 3!:4
NB. x fc y: floats to bytes (x is 1 or 2) and back (x is negative), as 3!:5.
fc=: 3!:5
NB. endian y: the bytes y of a number, as ic gives them, with the highest first; or the reverse.
endian=: |.
NB. Endian y: the bytes y of a number, as ic gives them, with the lowest first, as they are already.
Endian=: ]
NB. av y: the codes of the characters y, or the characters with the codes y.
av=: {&a.`(a.&i.)@.(2 = 3!:0)
NB. mfv y: the lines of the text y as a table; x mfv y cuts at the character x.
mfv=: >@lines_j_ : (>@cut_z_)
NB. vfm y: the rows of the table y as lines of one text, without trailing blanks.
vfm=: [: ; <@(LF ,~ dtb_z_)"1
