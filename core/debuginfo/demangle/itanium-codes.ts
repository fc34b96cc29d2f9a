// The tables of the Itanium C++ ABI, section 5.1.

import { table } from "./reader.js";

export const BUILT_IN_TYPES = table(
  `v void; w wchar_t; b bool; c char; a signed char; h unsigned char; s short; t unsigned short; i int; j unsigned int;
  l long; m unsigned long; x long long; y unsigned long long; n __int128; o unsigned __int128; f float; d double;
  e long double; g __float128; z ...; Dd decimal64; De decimal128; Df decimal32; Dh half; Di char32_t; Ds char16_t;
  Du char8_t; Da auto; Dc decltype(auto); Dn std::nullptr_t`,
);

export const LITERAL_SUFFIXES = table("i ; j u; l l; m ul; x ll; y ull");

export const UNARY_OPERATORS = table("ps +; ng -; ad &; de *; co ~; nt !; pp ++; mm --; aw co_await");

export const BINARY_OPERATORS = table(
  `pl +; mi -; ml *; dv /; rm %; an &; or |; eo ^; aS =; pL +=; mI -=; mL *=; dV /=; rM %=; aN &=; oR |=; eO ^=; ls <<;
  rs >>; lS <<=; rS >>=; eq ==; ne !=; lt <; gt >; le <=; ge >=; ss <=>; aa &&; oo ||; cm ,; pm ->*; ds .*`,
);

export const OTHER_OPERATORS = table("nw new; na new[]; dl delete; da delete[]; pt ->; cl (); ix []; qu ?");

export const CASTS = table("dc dynamic_cast; sc static_cast; cc const_cast; rc reinterpret_cast");
export const OPERATORS_ON_TYPES = table("st sizeof; at alignof; ti typeid");
export const OPERATORS_ON_VALUES = table(
  "sz sizeof; az alignof; te typeid; nx noexcept; tw throw; sZ sizeof...; dl delete; da delete[]",
);

export const ABBREVIATIONS = table("a allocator; b basic_string; s string; i istream; o ostream; d iostream");

/** A constructor is named after the template, so there the abbreviations that are typedefs are written out. */
export const FULL_FORMS = table(
  `std::string std::basic_string<char, std::char_traits<char>, std::allocator<char>>;
  std::istream std::basic_istream<char, std::char_traits<char>>;
  std::ostream std::basic_ostream<char, std::char_traits<char>>;
  std::iostream std::basic_iostream<char, std::char_traits<char>>`,
);

export const ABOUT_TYPES = table("TV vtable for; TT VTT for; TI typeinfo for; TS typeinfo name for");
export const ABOUT_NAMES = table(
  "GV guard variable for; TW thread-local wrapper routine for; TH thread-local initialization routine for; GR reference temporary for",
);
