NB. Loading scripts: files, addons, and the libraries that are built in.

NB. The full paths and library names loaded so far.
Loaded_j_=: 0 $ a:
NB. 1 makes load and require print the path of each file.
Displayload_j_=: 0

NB. Whether the blanks in y are part of one path: to a file, or into a folder of addons.
isonepath_j_=: isfile +. isroot *. (inaddons > ' '&e.)@tofoldername

NB. The scripts named in y, boxed. Blanks part the names in a line, unless it is one path.
scriptnames_j_=: 3 : 0
if. L. y do. a: -.~ , y return. end.
; (cutnames`(,@<)@.isonepath)&.> cutLF , pathtext y
)

NB. Those of the scripts y that have not been loaded. As in J, this is settled before any of them runs.
unloaded_j_=: (#~ (-.@(3 : '({. resolved y) e. Loaded') :: 1:)&>)@scriptnames

NB. Finds the script y, and loads it if it is a library. Gives a list of the one file still to be
NB. run, or of none.
located_j_=: 3 : 0
'name library'=. resolved y
if. library *. name among LIBRARIES do. loaded (< name) [ runlibrary name end.
if. Displayload > library do. echo name end.
(-. library) # < name
)

NB. Only a script that has run to its end counts as loaded.
loaded_j_=: 3 : 'Loaded=: ~. Loaded , y'

runlibrary_j_=: 3 : '0!:100 (0!:20 y) [ 18!:4 <,''z'''

NB. The verb that runs boxed scripts with the foreign spelled m. A script runs in its caller's
NB. locale, in an explicit verb that ends its local names and any change of locale.
loading_j_=: 1 : 'EMPTY [ (loaded_j_ [ 3 : (m , ALONE_j_))@{.^:(0 < #)@located_j_&.>@]'

NB. x load y: run the scripts y, which are files, addons or libraries; if x is 1, as loadd does.
load=: 0&$: : ([ ('0!:0' loading_j_)`('0!:1' loading_j_)@.[ scriptnames_j_@])
NB. loadd y: as load, showing each sentence and its result.
loadd=: '0!:1' loading_j_@:scriptnames_j_
NB. require y: load those of the scripts y that have not been loaded.
require=: '0!:0' loading_j_@:unloaded_j_

NB. The file y, as the foreigns take it. For a script of J's that is built in here, no file.
scriptfile_j_=: located@:>`fboxname@.(fexist +. '~' ~: {.@:>)

NB. script y: run the file y, with no short names, and without counting it as loaded.
script=: EMPTY [ 3 : ('0!:0' , ALONE_j_)@scriptfile_j_
NB. scriptd y: as script, showing each sentence and its result.
scriptd=: EMPTY [ 3 : ('0!:1' , ALONE_j_)@scriptfile_j_
