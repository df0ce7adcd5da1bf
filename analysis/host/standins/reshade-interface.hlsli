// In place of ReShadeUI.fxh. Its __UNIFORM_ macros stand only in annotations, which are not read.
#pragma once

#define RESHADE_VERSION(major, minor, build) (major * 10000 + minor * 100 + build)
#define SUPPORTED_VERSION(major, minor, build) (__RESHADE__ >= RESHADE_VERSION(major, minor, build))
