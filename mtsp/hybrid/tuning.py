import numpy as np
K = dict(strings=3,size=8,nb=6,base=8,o1=.5,o2=.85,rs=.05,rs2=5,x8=0,ex=3,focus=0,
  T0=2.5,T1=.05,TR=1.5,S0=.1,SR=.1,S1=.3,S2=.02,e0=.1,e1=.03,lk0=.03,lk=.15,cold=.08,short=100,starts="sweep split grow",pre=.04,most=64,last=1.0,T2=.01,window=32)
def P():
    return np.array([K[k] for k in "strings size nb base o1 o2 rs rs2 x8 ex focus window".split()], float)
