NB. Locales as classes and objects.

NB. cocurrent y: make y the current locale.
cocurrent=: 18!:4@(<^:(0 = L.))
NB. coclass y: make y the current locale, to define a class in it.
coclass=: 18!:4@(<^:(0 = L.))
NB. coname '': the name of the current locale, boxed.
coname=: 18!:5
NB. cocreate y: create the locale y, or a numbered one if y is empty.
cocreate=: 18!:3@boxxopen_z_
NB. coerase y: erase the locales y.
coerase=: 18!:55@boxxopen_z_
NB. codestroy '': erase the current locale.
codestroy=: 18!:55@(18!:5)@(''"_)
NB. copath y: the search path of the locale y; x copath y sets it.
copath=: 18!:2&boxxopen_z_
NB. conl y: the named (y is 0) or numbered (y is 1) locales, or all if y is empty.
conl=: 18!:1@(0 1"_^:(0 = #)) : (selected_j_ conl_z_)
NB. conames y: what conl gives, in columns.
conames=: list_z_@conl_z_

NB. Puts the locales x, each with its own path, at the end of the path of y, but before z.
inherit_j_=: 4 : 0
path=. ~. (18!:2 y) , ; <@(, 18!:2)"0 ,&.> x
((path -. <,'z') , <,'z') 18!:2 y
EMPTY
)
NB. coinsert y: let the current locale inherit from the locales y.
coinsert=: ;:^:(0 = L.) inherit_j_ 18!:5@(''"_)

NB. conew y: a new object of the class y; x conew y also calls its verb create with x.
conew=: 3 : 0
object=. 18!:3 ''
(boxopen_z_ y) inherit_j_ object
COCREATOR__object=: 18!:5 ''
object
:
creator=. 18!:5 ''
object=. conew_z_ y
COCREATOR__object=: creator
create__object x
object
)

NB. cofullname y: the name y as a locative of the current locale, unless it is one already.
cofullname=: (, '_' , '_' ,~ >@(18!:5)@(''"_))^:(('_' = {:) +: 1 e. '__'&E.)@,

NB. The value of the noun y in the locale x.
valuein_j_=: 4 : '". (> y) , ''_'' , (> x) , ''_'''
NB. The locale y and its path, but for z.
lineage_j_=: (<,'z') -.~ ] , 18!:2

NB. copathnl y: the names of the classes y in the current locale and on its path, but for z.
copathnl=: 3 : '/:~ ~. ; (lineage_j_ 18!:5 $ 0) <@namesin_j_"0 _ y'
NB. copathnlx y: what copathnl gives, with a column for each locale that shows where it defines
NB. them.
copathnlx=: 3 : 0
places=. lineage_j_ 18!:5 ''
held=. places <@namesin_j_"0 _ y
all=. /:~ ~. ; held
all ,. |: (all&e.&> held) #&.> places
)
NB. cofind y: the locales that define the name y.
cofind=: 3 : '(#~ ((< , > y) e. namesin_j_&(i. 4))"0) 18!:1 ] 0 1'
NB. cofindv y: a row of locale and value for each locale that defines the noun y.
cofindv=: 3 : '(,. (<@valuein_j_"0)&(< , > y)) cofind_z_ y'
NB. conouns y: the nouns in the current locale that refer to the object y.
conouns=: 3 : '(18!:5 $ 0) references_j_ y'
references_j_=: 4 : '(#~ (< boxopen y) = x <@valuein"0 ]) x namesin 0'
NB. conounsx y: a row of object, noun and locale for each noun in a named locale that refers to
NB. the object y.
conounsx=: 3 : '; (< 0 3 $ a:) , ((boxopen_z_ y) ,"1 references_j_&y ,"0 ])&.> <"0 ] 18!:1 ] 0'
NB. coinfo y: for the object y, the nouns that refer to it, its number, its creator and its path.
coinfo=: 3 : '(18!:5 $ 0) described_j_ y'
described_j_=: 4 : 0"0
creator=. y valuein :: (a:"_) <'COCREATOR'
(' ' joinstring x references y) ; y , creator , < ' ' joinstring 18!:2 y
)
NB. costate '': a table of coinfo for every object.
costate=: 3 : '(;: ''refs id creator path'') , (18!:5 $ 0) described_j_ 18!:1 ] 1'
NB. coreset '': erase every object.
coreset=: EMPTY [ 18!:55@(18!:1)@1:
