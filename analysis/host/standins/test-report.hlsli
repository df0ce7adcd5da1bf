// A test tells its runner what it finds through printf, with a first argument that starts with "@". A check reads none of that.
#pragma once

#ifdef __HLSL_TEST_RUNNER__
#define __tell printf
#else
#define __tell(...)
#endif

template <typename T> void __holds(T condition) { __tell("@holds", all(condition)); }
template <typename T> void __holdsNot(T condition) { __tell("@holds", !any(condition)); }
template <typename A, typename B> void __equal(A a, B b) { __tell("@equal", all(a == b), a, b); }
template <typename A, typename B> void __differ(A a, B b) { __tell("@differ", !all(a == b), a, b); }
template <typename A, typename B, typename T> void __near(A a, B b, T within) {
  __tell("@near", all(max(a, b) - min(a, b) <= within) && all(a == a) && all(b == b) || all(a == b), a, b, within);
}
