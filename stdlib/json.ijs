NB. JSON as convert/json has it. An object is a row of keys over a row of values, an array is a list
NB. of boxes, and true, false and null are the strings json_true, json_false and json_null.

NB. dec_json y: the value of the JSON text y.
dec_json=: 17!:10
NB. enc_json y: the array y as JSON text.
enc_json=: 17!:11
NB. x gethash_json y: the boxed value of the key x in the object y, or _1 if it has no such key.
gethash_json=: 4 : 0
place=. (,&.> {. y) i. ,&.> boxopen_z_ x
if. +./ , place = {: $ y do. _1 else. place { {: y end.
)
