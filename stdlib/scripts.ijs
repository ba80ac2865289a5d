NB. Loading scripts: files, addons, and the libraries that are built in.

NB. The full paths and library names loaded so far.
Loaded_j_=: 0 $ a:
NB. 1 makes load and require print the path of each file.
Displayload_j_=: 0

NB. The names that load passes over.
Ignore_j_=: <;._1 ' colib compare convert coutil dates dir dll files libpath strings text gl2 graphics/gl2'

NB. J's short names, each with its script.
Public_j_=: <;._1@(' '&,);._2 ] 0 : 0
afm ~addons/graphics/afm/afm.ijs
bmp ~addons/graphics/bmp/bmp.ijs
color16 ~addons/graphics/color/color16.ijs
colortab ~addons/graphics/color/colortab.ijs
csv ~addons/tables/csv/csv.ijs
dd ~addons/data/odbc/odbc.ijs
debug ~addons/ide/qt/debugs.ijs
dict ~addons/data/dict/dict.ijs
gl2 ~addons/graphics/gl2/gl2.ijs
gles ~addons/api/gles/gles.ijs
graph ~addons/graphics/graph/graph.ijs
guid ~addons/general/misc/guid.ijs
inverted ~addons/general/misc/inverted.ijs
ja ~addons/ide/ja/ja.ijs
jd ~addons/data/jd/jd.ijs
jfiles ~addons/data/jfiles/jfiles.ijs
jhs ~addons/ide/jhs/core.ijs
jmf ~addons/data/jmf/jmf.ijs
jni ~addons/api/jni/jni.ijs
jpeg ~addons/graphics/jpeg/jpeg.ijs
jpm ~system/util/pm.ijs
jzgraph ~addons/graphics/graph/jzgraph.ijs
jzplot ~addons/graphics/plot/jzplot.ijs
numeric ~addons/general/misc/numeric.ijs
odbc ~addons/data/odbc/odbc.ijs
pack ~addons/general/misc/pack.ijs
pacman ~system/util/pacman.ijs
parts ~addons/general/misc/parts.ijs
plot ~addons/graphics/plot/plot.ijs
png ~addons/graphics/png/png.ijs
primitives ~addons/general/primitives/primitives.ijs
print ~addons/graphics/print/print.ijs
project ~system/util/project.ijs
qtide ~addons/ide/qt/qt.ijs
regex ~system/main/regex.ijs
rgb ~addons/graphics/color/rgb.ijs
socket ~system/main/socket.ijs
stats ~addons/stats/base/base.ijs
tar ~system/util/tar.ijs
task ~system/main/task.ijs
trace ~addons/general/misc/trace.ijs
trig ~addons/math/misc/trig.ijs
unicode ~addons/convert/misc/unicode.ijs
validate ~addons/general/misc/validate.ijs
viewmat ~addons/graphics/viewmat/viewmat.ijs
wdooo ~addons/tables/wdooo/wdooo.ijs
)

NB. The names in the string y: its lines, or if it has one line, its words, which may be quoted.
cutnames_j_=: (a: -.~ chopstring_z_)`cutLF_z_@.(LF e. ])@,

getscripts_j_=: scriptpaths_j_@('addons'&needs_j_)
buildpublic_j_=: madepublic_j_@('addons'&needs_j_)

NB. Only a script that has run to its end counts as loaded.
loaded_j_=: 3 : 'Loaded=: ~. Loaded , y'

runlibrary_j_=: 3 : '0!:100 (0!:20 y) [ 18!:4 <,''z'''

NB. Gives y, having run the built-in script of helpers x if this is its first use. That keeps helpers
NB. that few sessions call from slowing every start.
needs_j_=: 4 : 0
if. -. (< x) e. READY do. READY=: READY , (< x) [ runlibrary x end.
y
)
READY_j_=: 0 $ a:

NB. The verb that runs boxed scripts with the foreign spelled m. A script runs in its caller's
NB. locale, in an explicit verb that ends its local names and any change of locale.
loading_j_=: 1 : 'EMPTY [ (loaded_j_ [ 3 : (m , ALONE_j_))@{.^:(0 < #)@located_j_&.>@]'

NB. x load y: run the scripts y, which are files, addons or libraries; if x is 1, as loadd does.
load=: 0&$: : ([ ('0!:0' loading_j_)`('0!:1' loading_j_)@.[ scriptnames_j_@('addons' needs_j_ ]))
NB. loadd y: as load, showing each sentence and its result.
loadd=: '0!:1' loading_j_@:scriptnames_j_@('addons'&needs_j_)
NB. require y: load those of the scripts y that have not been loaded.
require=: '0!:0' loading_j_@:unloaded_j_@('addons'&needs_j_)

NB. script y: run the file y, with no short names, and without counting it as loaded.
script=: EMPTY [ 3 : ('0!:0' , ALONE_j_)@scriptfile_j_@('addons'&needs_j_)
NB. scriptd y: as script, showing each sentence and its result.
scriptd=: EMPTY [ 3 : ('0!:1' , ALONE_j_)@scriptfile_j_@('addons'&needs_j_)

NB. scripts y: the short names that load knows; with their paths if y is 'v'.
scripts=: 3 : 0
if. 'v' e. y do. (> {."1 Public_j_) ,. ' ' ,. > 1 {"1 Public_j_ else. list_z_ {."1 Public_j_ end.
)

NB. install y: J's package manager. It is not offered, and the error says what to do instead.
install=: 3 : 0
('nonce error: there is no package manager; put the addon in ' , jpath_z_ '~addons') 13!:8 ] 11
)
