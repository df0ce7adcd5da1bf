// In place of ShaderTestFramework.hlsli.
#pragma once
#include "test-report.hlsli"

// The real header then adds nothing.
#define STF_SHADER_TEST_FRAMEWORK_HEADER
#define SHADER_TEST_RS "RootFlags(0)"
#define STF stf

namespace stf {
  template <typename T> void IsTrue(T condition) { __holds(condition); }
  template <typename T> void IsFalse(T condition) { __holdsNot(condition); }
  template <typename A, typename B> void AreEqual(A a, B b) { __equal(a, b); }
  template <typename A, typename B> void NotEqual(A a, B b) { __differ(a, b); }
  void Fail() { __holds(false); }
  template <typename T> void RegisterThreadID(T id) {}
}

// Makes one of the checks IsTrue, IsFalse, AreEqual, NotEqual and Fail.
#define ASSERT(check, ...) stf::check(__VA_ARGS__)

// A scenario runs from its start until every section has been entered, and enters one innermost section each time.
#define __MOST_SECTIONS 512
static uint __sectionsDone[__MOST_SECTIONS / 32];
static bool __hasLeftSection, __hasWaitingSection;

void __beginScenario() {
  __sectionsDone = (uint[__MOST_SECTIONS / 32])0;
  __hasWaitingSection = true;
}

bool __runsAgain() {
  bool again = __hasWaitingSection;
  __hasWaitingSection = __hasLeftSection = false;
  return again;
}

bool __entersSection(uint id) {
  if (id >= __MOST_SECTIONS) { __tell("@fail", "a file can have at most 512 sections"); return false; }
  if (__sectionsDone[id / 32] >> id % 32 & 1) return false;
  __hasWaitingSection = __hasLeftSection;
  return !__hasLeftSection;
}

bool __leaveSection(uint id) {
  if (!__hasWaitingSection) __sectionsDone[id / 32] |= 1u << id % 32;
  __hasLeftSection = true;
  return false;
}

#define __SECTION(id) for (bool __inside##id = __entersSection(id); __inside##id; __inside##id = __leaveSection(id))
#define __NUMBERED_SECTION(id) __SECTION(id)
// Runs its block once for each innermost SECTION in it.
#define SCENARIO(...) for (__beginScenario(); __runsAgain();)
// A block that gets a fresh run of the SCENARIO around it.
#define SECTION(...) __NUMBERED_SECTION(__COUNTER__)
