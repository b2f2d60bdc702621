* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MAX
ROWS
 N  o
 L  c_u_c_
 E  c_e_d_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     out(0) o -4
     out(0) c_u_c_ -3
     out(1) o -5
     out(1) c_u_c_ -4
     out(2) o -2
     out(2) c_u_c_ -2
     inflow c_u_c_ 1
     inflow c_e_d_ -0.33333333333333331
     e1 c_e_d_ 1
     ONE_VAR_CONSTANT o 11
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS c_u_c_ -7
     RHS c_e_d_ 0
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 BV BOUND out(0)
 BV BOUND out(1)
 BV BOUND out(2)
 LI BOUND inflow -3
 UI BOUND inflow 10E20
 FR BOUND e1
ENDATA
