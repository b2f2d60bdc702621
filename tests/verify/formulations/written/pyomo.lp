\* Source Pyomo model name=unknown *\

max 
o:
+11 ONE_VAR_CONSTANT
-4 out(0)
-5 out(1)
-2 out(2)

s.t.

c_u_c_:
-3 out(0)
-4 out(1)
-2 out(2)
+1 inflow
<= -7

c_e_d_:
-0.3333333333333333 inflow
+1 e1
= 0

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= out(0) <= 1
   0 <= out(1) <= 1
   0 <= out(2) <= 1
   -3 <= inflow <= +inf
   -inf <= e1 <= +inf
general
  inflow
binary
  out(0)
  out(1)
  out(2)
end
