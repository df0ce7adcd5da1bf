// In place of HLSLTest.hlsl, the header of HLSLInterpreter's tests.
#pragma once
#include "test-report.hlsli"

// The real header then adds nothing.
#define __HLSL_TEST_INCLUDED__

// Fails the test unless every component is true, in every lane.
#define ASSERT(condition) __holds(condition)
// Fails the test with a message unless every component is true, in every lane.
#define ASSERT_MSG(condition, message) do { __tell("@message", message); __holds(condition); } while (false)
// Fails the test unless every component is equal, and prints both values.
#define ASSERT_EQUAL(a, b) __equal(a, b)
// Fails the test unless every component is within a distance. A NaN is near nothing.
#define ASSERT_NEAR(a, b, distance) __near(a, b, distance)
// Fails the test unless all the active lanes have the same value.
#define ASSERT_UNIFORM(value) __holds(WaveActiveAllEqual(value))

// Ends the test as passed, unless an assertion has failed.
#define PASS_TEST __tell("@pass")
#define PASS_TEST_MSG(message) __tell("@pass", message)
// Ends the test as failed.
#define FAIL_TEST __tell("@fail")
#define FAIL_TEST_MSG(message) __tell("@fail", message)
// Ends the test as skipped.
#define IGNORE_TEST __tell("@skip")
#define IGNORE_TEST_MSG(message) __tell("@skip", message)

// Writes a line for each active lane.
#define PRINTF __tell
#define TEST_NAME "@name"

// A test that comes to one of these is skipped.
#define ASSERT_VARYING(value) __tell("@skip", "ASSERT_VARYING is not supported")
#define MOCK_RESOURCE(resource, mock) __tell("@skip", "MOCK_RESOURCE is not supported")
#define TEST_CASE(...)
#define TEST_VALUE(value)
