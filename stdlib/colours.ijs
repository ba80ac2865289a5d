NB. Colours as J's addons for images keep them: a signed 32-bit integer of alpha, red, green, blue.

NB. 1, as red comes before blue.
RGBSEQ_j_=: 1

signed32_j_=: _2147483648 + 4294967295 (17 b.) 2147483648 + ]

NB. fliprgb y: the colours y with red and blue exchanged.
fliprgb=: [: signed32_j_ 4278255360&(17 b.) + (65536 * 255&(17 b.)) + 255 (17 b.) _16&(34 b.)
NB. getalpha y: the alpha of each colour y, from 0 for clear to 255.
getalpha=: 255 (17 b.) _24&(34 b.)
NB. x setalpha y: the colours y with the alpha x, which is 255 unless given.
setalpha=: 255&$: : ([: signed32_j_ (16777216 * [) + 16777215 (17 b.) ])
