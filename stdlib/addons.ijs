NB. What the name of a script stands for: an addon, a file, or a library that is built in.

NB. The libraries that wait to be required, and the names that J has had for what is always here.
LIBRARIES_j_=: ' congruence csv dsv json misc numeric pjson polynomial printf recurrence stats trig validate '
STANDARD_j_=: ' stdlib colib coutil compare convert dates dir dll files libpath regex strings sysenv task text '
PICTURES_j_=: ' plot viewmat '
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

NB. The short names of libraries that J 9 knows only by their paths.
SHORTNAMES_j_=: <;._1@(' '&,);._2 ] 0 : 0
dsv ~addons/tables/dsv/dsv.ijs
json ~addons/convert/json/json.ijs
pjson ~addons/convert/pjson/pjson.ijs
printf ~addons/format/printf/printf.ijs
)

NB. The scripts of addons for which a built-in script stands in.
STANDINS_j_=: <;._1@(' '&,);._2 ] 0 : 0
convert/json/json json
convert/pjson/pjson pjson
format/printf/printf printf
general/misc/misc misc
general/misc/numeric numeric
general/misc/prompt misc
general/misc/trig trig
general/misc/validate validate
graphics/plot/plot plot
graphics/viewmat/viewmat viewmat
math/misc/trig trig
stats/base/base stats
stats/base/combinatorial stats
stats/base/distribution stats
stats/base/multivariate stats
stats/base/random stats
stats/base/univariate stats
tables/csv/csv csv
tables/dsv/dsv dsv
)

among_j_=: 4 : '(0 < # x) *. 1 e. ('' '' , x , '' '') E. y'

NB. What the table x of two columns has for y, or nothing.
listed_j_=: 4 : '(({."1 x) i. < , y) {:: (1 {"1 x) , a:'

NB. The path that the name y is short for: 'csv' and 'tables/csv' are '~addons/tables/csv/csv.ijs'.
scriptpath_j_=: 3 : 0
if. # path=. (Public , SHORTNAMES) listed y do. path return. end.
last=. spath y
if. (y -: last) +. (0 = # last) +. ('.' e. last) +. (({. y) e. '~.') +. isroot y do. y return. end.
'~addons/' , y , ((1 = +/ y = '/') # '/' , last) , '.ijs'
)

inaddons_j_=: '~addons/' -: 8&{.

NB. The built-in script that stands for the name x, whose path is y, or nothing. J has moved its own
NB. scripts about over the years, so those are known by the last step of their paths.
builtin_j_=: 4 : 0
if. inaddons y do.
  if. # name=. STANDINS listed '.ijs' taketo 8 }. y do. name return. end.
end.
if. -. (x (-: > '.' e. ]) spath x) +. (1 e. '/system/' E. '/' , x) +. '~system/' -: 8 {. y do.
  '' return.
end.
name=. '.ijs' taketo spath x
if. name among ' statfns statdist random ' do. name=. 'stats' end.
if. name -: 'prompt' do. name=. 'misc' end.
name #~ name among STANDARD , PICTURES , LIBRARIES
)

NB. For the script named y, its full path and 0, or the name of a built-in script and 1.
resolved_j_=: 3 : 0
y=. , pathtext y
if. (y among STANDARD) +. (< y) e. Ignore do. y ; 1 return. end.
path=. scriptpath y
NB. A file that happens to be called stats does not hide the library.
if. (path -: y) <: +./ './' e. y do.
  if. isfile file=. fullname path do. file ; 0 return. end.
end.
if. # name=. y builtin path=. tofoldername path do. name ; 1 return. end.
if. isfile file=. fullname y do. file ; 0 return. end.
('file name error: ' , y notfound path) 13!:8 ] 25
)

NB. Where the script named x, whose path is y, was looked for, and how to get it.
notfound_j_=: 4 : 0
if. inaddons y do.
  folders=. namedfolders 'addons'
  steps=. '/' cut 8 }. y
  addon=. '/' joinstring 2 {. steps
  looked=. 'there is no ' , (8 }. y) , ' in ' , ' or ' joinstring folders
  if. (3 > # steps) +. isdir '~addons/' , addon do. looked return. end.
  clone=. 'git clone https://github.com/jsoftware/' , ('/_' charsub addon) , ' '
  clone=. clone , dquote^:(' '&e.) (0 {:: folders) , '/' , addon
  looked , '. Set MINIJ_ADDONS to a folder that has the addon ' , addon , ', or if it is Jsoftware''s: ' , clone
elseif. '~system/' -: 8 {. y do.
  x , ' is a script of J''s own system that is not offered, and there is no ' , fullname y
elseif. +./ './' e. y do.
  'there is no script ' , fullname y
else.
  'there is no script ' , (fullname y) , ', and the built-in libraries are ' , ', ' joinstring cut LIBRARIES
end.
)

NB. The names in the string y: its lines, or if it has one line, its words, which may be quoted.
cutnames_j_=: (a: -.~ chopstring_z_)`cutLF_z_@.(LF e. ])@,

NB. The full paths of the scripts y, whether they exist or not.
getscripts_j_=: 3 : 0
wanted=. (jpathsep_z_&.> cutnames_j_^:(0 = L.) y) -. Ignore_j_
fullname_j_@scriptpath_j_&.> , wanted
)

NB. Adds short names. Each line of y has a name and its script.
buildpublic_j_=: 3 : 0
added=. (' '&taketo_z_ ; extsrc_j_@dlb_z_@(' '&dropto_z_))&> a: -.~ dltb_z_&.> cutLF_z_ detab_z_ y
if. # added do. Public_j_=: /:~ (#~ ~:@:({."1)) added , Public_j_ end.
EMPTY_z_
)

NB. scripts y: the short names that load knows; with their paths if y is 'v'.
scripts=: 3 : 0
if. 'v' e. y do. (> {."1 Public_j_) ,. ' ' ,. > 1 {"1 Public_j_ else. list_z_ {."1 Public_j_ end.
)

NB. install y: J's package manager. It is not offered, and the error says what to do instead.
install=: 3 : 0
folder=. 0 {:: addonfolders_j_ ''
('nonce error: there is no package manager; put the addon in ' , folder) 13!:8 ] 11
)
