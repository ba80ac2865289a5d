NB. Loading scripts: files, and the libraries that are built in.

NB. The libraries that wait to be required, and the names that J has had for what is always here.
LIBRARIES_j_=: ' congruence csv dsv json misc numeric pjson polynomial printf recurrence stats trig validate '
STANDARD_j_=: ' stdlib colib coutil compare convert dates dir dll files regex strings sysenv task'
PRESENT_j_=: STANDARD_j_ , ' text plot viewmat '

NB. The full paths and library names loaded so far.
LOADED_j_=: 0 $ a:

among_j_=: 4 : '(0 < # x) *. 1 e. ('' '' , x , '' '') E. y'

NB. The scripts named in y, boxed. Blanks part the names in a string, unless it names a file.
scriptnames_j_=: 3 : 0
if. L. y do. , y elseif. 1 = ftype y do. , < y else. a: -.~ chopstring ' ' (I. LF = y)} y=. , y end.
)

NB. The built-in script that the path y stands for, or nothing. It is known by the last step of a
NB. path that has no extension, or that leads into J's own folders, so 'general/misc/trig' and
NB. '~system/main/trig.ijs' are both trig.
builtin_j_=: 3 : 0
within=. 'system/' +.&(1 e. E.&y) 'addons/'
if. (within < '.' e. y) +. ('.' e. y) *. 1 = ftype y do. '' return. end.
name=. '.ijs' taketo 1 {:: fpathname y
if. (1 e. 'stats/base' E. y) +. name among ' statfns statdist random ' do. name=. 'stats' end.
if. name -: 'prompt' do. name=. 'misc' end.
name #~ name among PRESENT , LIBRARIES
)

NB. Finds the script y, and loads it if it is a library. Gives a list of the one file still to be
NB. run, or of none. If x is 1, a script that has been loaded is passed over.
located_j_=: 4 : 0
path=. jpath y
library=. 0 < # name=. builtin path
if. -. library +. fexist path do.
  offered=. ', ' joinstring cut LIBRARIES
  ('file name error: ' , y , ' is no file, nor one of the libraries ' , offered) 13!:8 ] 25
end.
key=. < library {:: (abspath path) ; name
if. x *. key e. LOADED do. 0 $ a: return. end.
if. name among LIBRARIES do. loaded key [ install name end.
(-. library) # key
)

NB. Only a script that has run to its end counts as loaded.
loaded_j_=: 3 : 'LOADED=: ~. LOADED , y'

install_j_=: 3 : '0!:100 (0!:20 y) [ 18!:4 <,''z'''

NB. A script runs in its caller's locale, in an explicit verb that ends its local names and any
NB. change of locale.

NB. load y: run the scripts y, which are files or the names of libraries.
load=: EMPTY [ (loaded_j_ [ 3 : ('0!:0' , ALONE_j_))@{.^:(0 < #)@(0&located_j_)&.>@:scriptnames_j_
NB. loadd y: as load, showing each sentence and its result.
loadd=: EMPTY [ (loaded_j_ [ 3 : ('0!:1' , ALONE_j_))@{.^:(0 < #)@(0&located_j_)&.>@:scriptnames_j_
NB. require y: load those of the scripts y that have not been loaded.
require=: EMPTY [ (loaded_j_ [ 3 : ('0!:0' , ALONE_j_))@{.^:(0 < #)@(1&located_j_)&.>@:scriptnames_j_
NB. script y: run the file y, keeping its local names and its change of locale.
script=: EMPTY [ 0!:0@fboxname_z_
NB. scriptd y: as script, showing each sentence and its result.
scriptd=: EMPTY [ 0!:1@fboxname_z_
