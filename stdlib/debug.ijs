NB. J's debugger. The console's )stop, )step and )stack work on the same pauses.

NB. dbr y: switch the debugger on (1) or off (0), and give up any call that is stopped. While it is
NB. on, an error stops its call, and sentences run among that call's names.
dbr=: 13!:0
NB. dbq '': whether the debugger is on.
dbq=: 13!:17
NB. dberr y: the number of the last error.
dberr=: 13!:11
NB. dberm y: the message of the last error.
dberm=: 13!:12
NB. x dbsig y: raise error number y, with the message x if given.
dbsig=: 13!:8

NB. dbss y: set the stops, as in 'f 0 2 ; g :1 ; h *:*': the lines of the monad, a colon and those
NB. of the dyad, counted from 0. They hold while the debugger is on.
dbss=: 13!:3
NB. dbsq '': the stops, as dbss takes them.
dbsq=: 13!:2
NB. dbstops y: stop at every line of the definitions named in the string y, and nowhere else.
dbstops=: 13!:3@;@:(,&' *:*;'&.>)@;:
NB. dbstop y: as dbstops, keeping the stops that there are. An empty y clears them.
dbstop=: 13!:3@(''"_`(13!:2@(''"_) , ;@:(,&' *:*;'&.>)@;:)@.(0 < #))
NB. dblxs y: set a sentence to run whenever an error stops a call.
dblxs=: 13!:15
NB. dblxq '': the sentence of dblxs.
dblxq=: 13!:14

NB. dbrun '': go on from the line at which the call has stopped.
dbrun=: 13!:4
NB. dbnxt '': go on from the line after it.
dbnxt=: 13!:5
NB. dbret y: end the stopped call, with y as its result.
dbret=: 13!:6
NB. dbjmp y: go on from line y of the stopped call.
dbjmp=: 13!:7
NB. dbcut '': give up the stopped call, and stop at the line that made it.
dbcut=: 13!:19
NB. dbover '': run the line, and stop at the next of this call.
dbover=: 13!:20
NB. dbinto '': run up to the next line of any definition.
dbinto=: 13!:21
NB. dbout '': run the rest of the call, and stop in its caller.
dbout=: 13!:22

NB. dbs '': print the line of each call in progress.
dbs=: 13!:1
NB. dbst '': the line of each call in progress, as a table.
dbst=: 13!:18
NB. dbstk '': a row for each call in progress: its name, error, line, class, text, script, arguments,
NB. locals, and a star if it is stopped.
dbstk=: 13!:13
NB. dbstack y: the calls in progress under a heading: all of them for '', or the innermost y.
dbstack=: (;: 'name en ln nc args locals susp') , ({.@(,&_) (] {.~ (<. #)) 0 1 2 3 6 7 8 {"1 (13!:13)@(''"_))
