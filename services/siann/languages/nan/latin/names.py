"""The names of letters, and the foreign words that are common enough in Taiwan to have a settled sound."""


def _table(rows: str) -> dict[str, str]:
    return dict(row.split("=") for row in rows.split())


LETTERS = _table("""
    a=e1 b=bi1 c=si1 d=li1 e=i1 f=e1--hu3 g=tsi1 h=e1--tshi3 i=ai1 j=tse1 k=khe1 l=e1--lu3 m=e1--mu3 n=ian1 o=oo1
    p=phi1 q=khiu1 r=a1--lu3 s=e1--su3 t=thi1 u=iu1 v=bui1 w=ta1-pu1-liu1 x=ik8--su3 y=uai1 z=ji1
    α=a1-lu1-hua1 β=pe1-tha1 γ=ka1-ma1 δ=te1-lu1-tha1 ε=e1-phu1-si1-long1 ζ=je1-tha1 η=i1-tha1 θ=si1-tha1
    ι=ai1-oo1-tha1 κ=kha1-pha1 λ=lam1-ta1 μ=mi1-iu1 ν=niu1 ξ=khu1-sai1 ο=oo1-mi1-khu1-long1 π=phai1 ρ=loo1
    σ=sik8-ma1 ς=sik8-ma1 τ=thau1 υ=iu1-phu1-si1-long1 φ=huai1 χ=khai1 ψ=phu1-sai1 ω=oo1-me1-ka1
""")
"""A syllable after "--" only carries a final consonant."""

WORDS = _table("""
    amazon=a1-ma1-tsong1 and=ian1--too3 android=an1-tsoo1-i1 apple=a1-phoo1 blog=pu1-lok8 bye=pai1
    cafe=kha1-hue1 chat=tshiat8 club=khu1-lap8 coffee=khoo1-hui1 com=khong1 covid=khoo1-bit8 email=i1-me1--lu3
    excel=ik8-se1--lu3 face=hue1--su3 facebook=hue1-su1-bok8 fifa=hui1-hua1 game=ke1--mu3 go=koo1 good=kut8
    google=ku1-koo1 hello=ha1-loo1 hi=hai1 house=hau1--su3 ikea=i1-khi1-a1 intel=in1-the1--lu3 ipad=ai1-phiat8
    iphone=ai1-hong1 line=lai1--in3 live=lai1--bu3 love=la1--bu3 mail=me1--lu3 me=mi1 microsoft=mai1-khoo1-soo1--hu3
    nasa=na1-sa1 nato=ne1-thoo1 net=le1--too3 new=niu1 news=niu1--su3 nike=nai1-khi1 no=noo1 nvidia=ian1-bi1-ti1-a1
    of=oo1--hu3 ok=oo1-khe1 one=uan1 online=ong1-lai1--in3 opec=oo1-phik8 open=oo1-phian1 org=oo1--ku3 pay=phe1
    phone=hong1 pizza=phi1-sa1 plus=phu1-la1--su3 pro=phu1-loo1 sars=sa1--su3 show=sio1 sim=sim1 sony=soo1-ni1
    sorry=soo1-li1 taipei=tai5-pak4 taiwan=tai5-uan5 tesla=the1-su1-la1 the=le1 tiktok=thik8-thok8 to=thu1
    twitter=thui1-tho1 two=thu1 uber=u1-po1 visa=bi1-sa1 vs=tui3 we=ui1 wi=uai1 fi=huai1 wifi=uai1-huai1
    windows=un1-too1--su3 word=o1--too3 yahoo=ia1-hu1 yes=ia1--su3 you=iu1 youtube=iu1-thu1--pu3
    youtuber=iu1-thu1-po1 zoom=ju1--mu3
""")
"""Matched whatever their case, except that two capitals are always letters."""

SPELLED_OUT = frozenset(("app", "www", "http", "https", "tw", "cn", "jp", "uk", "edu", "io"))
