NB. Listing, classifying and erasing names.

NB. The classes y, or all four if y is empty.
classes_j_=: (i. 4)"_^:(0 = #)

NB. The names y that x selects: by prefix, by part after a *, and the others after a ~.
selected_j_=: 4 : 0
if. (0 = # x) +. 0 = # y do. y return. end.
if. '~' -: {. x do. y -. (}. x) selected y return. end.
if. '*' -: {. x do. y #~ (}. x)&(1 e. E.)&> y else. y #~ (, x)&(-: (# x)&{.)&> y end.
)

NB. x nl y: the names in this locale of the classes y (0 noun, 1 adverb, 2 conjunction, 3 verb; all
NB. if empty). x keeps those that start with x; '*ab' those that hold ab; '~ab' the others.
nl=: ''&$: : (selected_j_ 3 : ('4!:1' , ALONE_j_)@classes_j_)
NB. x names y: what nl gives, in columns.
names=: ''&$: : (list_z_@selected_j_ 3 : ('4!:1' , ALONE_j_)@classes_j_)
NB. x namelist y: the names of the classes y, with an initial in x if given, as 4!:1.
namelist=: 4!:1
NB. nc y: the class of each boxed name: 0 to 3 as for nl, _1 if it has no value, _2 if invalid.
nc=: 4!:0
NB. nameclass y: the class of each boxed name, as nc.
nameclass=: 4!:0
NB. type y: the class of each boxed name, in words.
type=: ('noun' ; 'adverb' ; 'conjunction' ; 'verb' ; 'invalid name' ; 'not defined') {~ 4!:0@boxopen_z_
NB. show y: print the definitions of the names y.
show=: EMPTY [ (1!:2&2@(> , '=: ' , 5!:5))"0@(;:^:(0 = L.))
NB. erase y: erase the names y, boxed or in a string; 1 for each that is gone.
erase=: [: 4!:55 ;:^:(0 = L.)
NB. clear y: erase every name in the locale y, or in this one if y is empty.
clear=: 3 : 'cleared_j_ {. (boxxopen_z_ y) , 18!:5 $ 0'

NB. The names of the classes y in the locale x.
namesin_j_=: 4 : 0
18!:4 x
3 : ('4!:1' , ALONE_j_) classes_j_ y
)

cleared_j_=: 3 : 0
held=. y namesin ''
held #~ -. 4!:55 ,&('_' , (> y) , '_')&.> held
)

NB. A row of name and value for each of the nouns y, and the verb that assigns such rows.
pack_j_=: (,. ".&.>)@,@(;:^:(0 = L.))
pdef_j_=: (0 0 $ a:) [ 3 : '0 [ (0 {:: y)=: 1 {:: y'"1^:(0 < #)
