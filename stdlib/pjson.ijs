NB. JSON as convert/pjson has it, in locale pjson. An object is a table with a row for each key and
NB. value, an array of numbers is a plain list, and true and false are 1 and 0.

NB. NULL_pjson_: what null is decoded to.
NULL_pjson_=: _.
NB. fixchar_pjson_ y: what is done to each string before it is encoded, such as dtb.
fixchar_pjson_=: ]
NB. dec_pjson_ y: the value of the JSON text y.
dec_pjson_=: 3 : 'NULL 17!:12 y'
NB. enc_pjson_ y: the array y as JSON text.
enc_pjson_=: 3 : '17!:13 stringsfixed_j_^:(-. (,'']'') -: 5!:5 <''fixchar'') y'

stringsfixed_j_=: 3 : 0
if. L. y do. stringsfixed&.> y
elseif. -. 2 131072 262144 e.~ 3!:0 y do. y
elseif. 1 < # $ y do. <@stringsfixed"_1 y
else. fixchar_pjson_ y
end.
)
