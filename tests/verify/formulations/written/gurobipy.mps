NAME knap sack
OBJSENSE MAX
ROWS
 N  OBJ
 E  link[a,b]
 E  cap     
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    out[0,0]  OBJ       -4
    out[0,0]  cap       -3
    out[1,0]  OBJ       -5
    out[1,0]  cap       -4
    out[2,0]  OBJ       -2
    out[2,0]  cap       -2
    MARKER    'MARKER'                 'INTEND'
    e1        link[a,b]  1
    MARKER    'MARKER'                 'INTORG'
    C4        link[a,b]  -3.3333333333333331e-01
    C4        cap       1
    MARKER    'MARKER'                 'INTEND'
    Rgcap     cap       1
RHS
    RHS1      OBJ       -11
    RHS1      cap       -7
BOUNDS
* Note: variable lower bounds are 0 unless specified otherwise
 BV BND1      out[0,0]
 BV BND1      out[1,0]
 BV BND1      out[2,0]
 FR BND1      e1      
 LI BND1      C4        -3
 UP BND1      Rgcap     1000000002
ENDATA
