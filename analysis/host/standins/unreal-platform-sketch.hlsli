// In place of Unreal's Platform.ush.
#pragma once

#define UNROLL [unroll]
#define UNROLL_N(count) [unroll(count)]
#define LOOP [loop]
#define BRANCH [branch]
#define FLATTEN [flatten]
#define ALLOW_UAV_CONDITION [allow_uav_condition]
#define EARLYDEPTHSTENCIL [earlydepthstencil]
#define ATTRIBUTE_UNUSED
