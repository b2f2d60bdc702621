\ Model knap sack
\ LP format - for model browsing. Use MPS format to capture full model detail.
Maximize
  - 4 out[0,0] - 5 out[1,0] - 2 out[2,0] + 11 Constant
Subject To
 link[a,b]: e1 - 0.3333333333333333 C4 = 0
 cap: - 3 out[0,0] - 4 out[1,0] - 2 out[2,0] + C4 + Rgcap = -7
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 e1 free
 C4 >= -3
 Rgcap <= 1.000000002e+09
 Constant = 1
Binaries
 out[0,0] out[1,0] out[2,0]
Generals
 C4
End
