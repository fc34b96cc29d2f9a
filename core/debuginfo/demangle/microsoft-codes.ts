// The codes in Microsoft's mangled names, as MSVC and clang write them.

import { table } from "./reader.js";

export const BUILT_IN_TYPES = table(
  `C signed char; D char; E unsigned char; F short; G unsigned short; H int; I unsigned int; J long; K unsigned long;
  M float; N double; O long double; X void; _J long long; _K unsigned long long; _L __int128; _M unsigned __int128;
  _N bool; _P auto; _Q char8_t; _S char16_t; _T decltype(auto); _U char32_t; _W wchar_t; $$T std::nullptr_t`,
);

export const OPERATORS = table(
  `?4 =; ?5 >>; ?6 <<; ?7 !; ?8 ==; ?9 !=; ?A []; ?C ->; ?D *; ?E ++; ?F --; ?G -; ?H +; ?I &; ?J ->*; ?K /; ?L %; ?M <;
  ?N <=; ?O >; ?P >=; ?Q ,; ?R (); ?S ~; ?T ^; ?U |; ?V &&; ?W ||; ?X *=; ?Y +=; ?Z -=; ?_0 /=; ?_1 %=; ?_2 >>=; ?_3 <<=;
  ?_4 &=; ?_5 |=; ?_6 ^=; ?__M <=>`,
);

export const SPECIAL_FUNCTIONS = table(
  `?2 operator new; ?3 operator delete; ?_U operator new[]; ?_V operator delete[]; ?__L operator co_await;
  ?_D 'virtual base destructor'; ?_E 'vector deleting destructor'; ?_G 'scalar deleting destructor';
  ?_F 'default constructor closure'; ?_O 'copy constructor closure'`,
);

export const SPECIAL_DATA = table(
  `?_7 vtable for; ?_8 virtual base table for; ?_S local vtable for; ?_R2 base class array for;
  ?_R3 class hierarchy for; ?_R4 object locator for`,
);
