package builtin

var byteReads = []function{
	{"GetDimensions", state, "void(out uint! bytes)", "The buffer's size in bytes."},
	{"Load", state, "X(uint offset | out uint! status)", "Reads a uint, or with Load<T> a T, at a byte offset."},
	{"Load2", state, "uint2(uint offset | out uint! status)", "Reads two uints at a byte offset."},
	{"Load3", state, "uint3(uint offset | out uint! status)", "Reads three uints at a byte offset."},
	{"Load4", state, "uint4(uint offset | out uint! status)", "Reads four uints at a byte offset."},
}

var byteWrites = []function{
	{"Store", effect, "void(uint offset, any value)", "Writes a value at a byte offset."},
	{"Store2", effect, "void(uint offset, uint2 value)", "Writes two uints at a byte offset."},
	{"Store3", effect, "void(uint offset, uint3 value)", "Writes three uints at a byte offset."},
	{"Store4", effect, "void(uint offset, uint4 value)", "Writes four uints at a byte offset."},

	{"InterlockedAdd", atomicOp, "void(uint offset, uint value | out uint original)", "Adds atomically."},
	{"InterlockedMin", atomicOp, "void(uint offset, I32_ value | out uint original)", "Keeps the smaller value, atomically."},
	{"InterlockedMax", atomicOp, "void(uint offset, I32_ value | out uint original)", "Keeps the larger value, atomically."},
	{"InterlockedAnd", atomicOp, "void(uint offset, uint value | out uint original)", "Applies a bitwise and, atomically."},
	{"InterlockedOr", atomicOp, "void(uint offset, uint value | out uint original)", "Applies a bitwise or, atomically."},
	{"InterlockedXor", atomicOp, "void(uint offset, uint value | out uint original)", "Applies a bitwise exclusive or, atomically."},
	{"InterlockedExchange", atomicOp, "void(uint offset, uint value, out uint original)",
		"Stores a value and gives the old one, atomically."},
	{"InterlockedCompareStore", atomicOp, "void(uint offset, uint expected, uint value)",
		"Stores a value if the expected one is there, atomically."},
	{"InterlockedCompareExchange", atomicOp, "void(uint offset, uint expected, uint value, out uint original)",
		"Stores a value if the expected one is there and gives the old one, atomically."},

	{"InterlockedAdd64", atomicOp, "void(uint offset, uint64_t value | out uint64_t original)", "Adds atomically, on 64 bits."},
	{"InterlockedMin64", atomicOp, "void(uint offset, I64_ value | out uint64_t original)",
		"Keeps the smaller value, atomically, on 64 bits."},
	{"InterlockedMax64", atomicOp, "void(uint offset, I64_ value | out uint64_t original)",
		"Keeps the larger value, atomically, on 64 bits."},
	{"InterlockedAnd64", atomicOp, "void(uint offset, uint64_t value | out uint64_t original)",
		"Applies a bitwise and, atomically, on 64 bits."},
	{"InterlockedOr64", atomicOp, "void(uint offset, uint64_t value | out uint64_t original)",
		"Applies a bitwise or, atomically, on 64 bits."},
	{"InterlockedXor64", atomicOp, "void(uint offset, uint64_t value | out uint64_t original)",
		"Applies a bitwise exclusive or, atomically, on 64 bits."},
	{"InterlockedExchange64", atomicOp, "void(uint offset, uint64_t value, out uint64_t original)",
		"Stores a value and gives the old one, atomically, on 64 bits."},
	{"InterlockedCompareStore64", atomicOp, "void(uint offset, uint64_t expected, uint64_t value)",
		"Stores a value if the expected one is there, atomically, on 64 bits."},
	{"InterlockedCompareExchange64", atomicOp, "void(uint offset, uint64_t expected, uint64_t value, out uint64_t original)",
		"Stores a value if the expected one is there and gives the old one, atomically, on 64 bits."},

	{"InterlockedExchangeFloat", atomicOp, "void(uint offset, float value, out float original)", "InterlockedExchange for a float."},
	{"InterlockedCompareStoreFloatBitwise", atomicOp, "void(uint offset, float expected, float value)",
		"InterlockedCompareStore for a float, comparing bits."},
	{"InterlockedCompareExchangeFloatBitwise", atomicOp, "void(uint offset, float expected, float value, out float original)",
		"InterlockedCompareExchange for a float, comparing bits."},
}

var structuredSize = []function{
	{"GetDimensions", state, "void(out uint! count, out uint! stride)", "The number of elements, and the size of one in bytes."},
}

var structuredLoad = []function{
	{"Load", state, "E(int index | out uint! status)", "Reads one element."},
}

var counter = []function{
	{"IncrementCounter", mutation, "uint()", "Adds one to the buffer's counter, and returns its old value."},
	{"DecrementCounter", mutation, "uint()", "Takes one from the buffer's counter, and returns its new value."},
}

var appending = []function{
	{"Append", effect, "void(E value)", "Adds an element at the end."},
}

var consuming = []function{
	{"Consume", mutation, "E()", "Removes the last element and returns it."},
}

var streaming = []function{
	{"Append", effect, "void(E vertex)", "Adds a vertex to the current strip."},
	{"RestartStrip", effect, "void()", "Ends the current strip."},
}

var pointing = []function{
	{"Get", state, "E()", "The value that is pointed to."},
}

var querying = []function{
	{"TraceRayInline", effect, "void(RaytracingAccelerationStructure scene, uint flags, uint instanceMask, RayDesc ray)",
		"Sets up a traversal, which Proceed carries out."},
	{"Proceed", mutation, "bool()", "Traverses up to the next candidate that needs a decision. False means that the search is over."},
	{"Abort", effect, "void()", "Ends the search."},
	{"CommitNonOpaqueTriangleHit", effect, "void()", "Accepts the candidate triangle."},
	{"CommitProceduralPrimitiveHit", effect, "void(float t)", "Accepts the candidate procedural primitive, at a given parameter."},
	{"RayFlags", state, "uint()", "The ray's flags."},
	{"RayTMin", state, "float()", "The parameter at which the ray starts."},
	{"WorldRayOrigin", state, "float3()", "The ray's origin in world space."},
	{"WorldRayDirection", state, "float3()", "The ray's direction in world space."},

	{"CandidateType", state, "uint()", "What the candidate is, as a CANDIDATE_TYPE."},
	{"CandidateTriangleRayT", state, "float()", "The ray's parameter at the candidate triangle."},
	{"CandidateProceduralPrimitiveNonOpaque", state, "bool()", "Whether the candidate procedural primitive is not opaque."},
	{"CandidateInstanceIndex", state, "uint()", "The position of the candidate's instance in the top-level structure."},
	{"CandidateInstanceID", state, "uint()", "The number that the application gave the candidate's instance."},
	{"CandidateGeometryIndex", state, "uint()", "The position of the candidate's geometry in the bottom-level structure."},
	{"CandidatePrimitiveIndex", state, "uint()", "The position of the candidate's primitive in its geometry."},
	{"CandidateClusterID", state, "uint()", "The cluster of the candidate, or CLUSTER_ID_INVALID."},
	{"CandidateObjectRayOrigin", state, "float3()", "The ray's origin in the space of the candidate's instance."},
	{"CandidateObjectRayDirection", state, "float3()", "The ray's direction in the space of the candidate's instance."},
	{"CandidateObjectToWorld3x4", state, "float3x4()", "The transform of the candidate's instance, for column vectors."},
	{"CandidateObjectToWorld4x3", state, "float4x3()", "The transform of the candidate's instance, for row vectors."},
	{"CandidateWorldToObject3x4", state, "float3x4()", "The inverse transform of the candidate's instance, for column vectors."},
	{"CandidateWorldToObject4x3", state, "float4x3()", "The inverse transform of the candidate's instance, for row vectors."},
	{"CandidateInstanceContributionToHitGroupIndex", state, "uint()", "The hit group offset of the candidate's instance."},
	{"CandidateTriangleFrontFace", state, "bool()", "Whether the candidate is on the front of its triangle."},
	{"CandidateTriangleBarycentrics", state, "float2()", "The weights of the second and third corners at the candidate."},
	{"CandidateTriangleObjectPositions", state, "BuiltInTrianglePositions()",
		"The corners of the candidate's triangle, in the instance's space."},

	{"CommittedStatus", state, "uint()", "What has been hit so far, as a COMMITTED_STATUS."},
	{"CommittedRayT", state, "float()", "The ray's parameter at the accepted hit."},
	{"CommittedInstanceIndex", state, "uint()", "The position of the accepted hit's instance in the top-level structure."},
	{"CommittedInstanceID", state, "uint()", "The number that the application gave the accepted hit's instance."},
	{"CommittedGeometryIndex", state, "uint()", "The position of the accepted hit's geometry in the bottom-level structure."},
	{"CommittedPrimitiveIndex", state, "uint()", "The position of the accepted hit's primitive in its geometry."},
	{"CommittedClusterID", state, "uint()", "The cluster of the accepted hit, or CLUSTER_ID_INVALID."},
	{"CommittedObjectRayOrigin", state, "float3()", "The ray's origin in the space of the accepted hit's instance."},
	{"CommittedObjectRayDirection", state, "float3()", "The ray's direction in the space of the accepted hit's instance."},
	{"CommittedObjectToWorld3x4", state, "float3x4()", "The transform of the accepted hit's instance, for column vectors."},
	{"CommittedObjectToWorld4x3", state, "float4x3()", "The transform of the accepted hit's instance, for row vectors."},
	{"CommittedWorldToObject3x4", state, "float3x4()", "The inverse transform of the accepted hit's instance, for column vectors."},
	{"CommittedWorldToObject4x3", state, "float4x3()", "The inverse transform of the accepted hit's instance, for row vectors."},
	{"CommittedInstanceContributionToHitGroupIndex", state, "uint()", "The hit group offset of the accepted hit's instance."},
	{"CommittedTriangleFrontFace", state, "bool()", "Whether the accepted hit is on the front of its triangle."},
	{"CommittedTriangleBarycentrics", state, "float2()", "The weights of the second and third corners at the accepted hit."},
	{"CommittedTriangleObjectPositions", state, "BuiltInTrianglePositions()",
		"The corners of the accepted hit's triangle, in the instance's space."},
}

// The first five are static.
var hitObjectMethods = []function{
	{"MakeNop", state, "dx::HitObject()", "Makes an object that is neither a hit nor a miss."},
	{"MakeMiss", state, "dx::HitObject(uint flags, uint missShader, RayDesc ray)", "Makes a miss."},
	{"FromRayQuery", state, "dx::HitObject(RayQuery query | uint hitKind, any attributes)",
		"Makes an object from a query's accepted hit."},
	{"TraceRay", mutation, "dx::HitObject" + traceParams, "Traces a ray without running its closest-hit or miss shader."},
	{"Invoke", mutation, "void(dx::HitObject hit, inout any payload)", "Runs the object's closest-hit or miss shader."},
	{"IsHit", state, "bool()", "Whether the object is a hit."},
	{"IsMiss", state, "bool()", "Whether the object is a miss."},
	{"IsNop", state, "bool()", "Whether the object is neither a hit nor a miss."},
	{"GetRayTCurrent", state, "float()", "The ray's parameter at the hit, or its end on a miss."},
	{"GetHitKind", state, "uint()", "The side of the triangle that was hit, or the kind passed to ReportHit."},
	{"GetAttributes", state, "void(out any attributes)", "The attributes of the intersection."},
	{"GetShaderTableIndex", state, "uint()", "The shader record that Invoke will use."},
	{"SetShaderTableIndex", effect, "void(uint index)", "Chooses the shader record that Invoke will use."},
	{"LoadLocalRootTableConstant", state, "uint(uint offset)", "Reads a root constant from the shader record, at a byte offset."},
	{"TriangleObjectPositions", state, "BuiltInTrianglePositions()", "The triangle's corners in the instance's space."},
	{"GetRayFlags", state, "uint()", "The ray's flags."},
	{"GetRayTMin", state, "float()", "The parameter at which the ray starts."},
	{"GetWorldRayOrigin", state, "float3()", "The ray's origin in world space."},
	{"GetWorldRayDirection", state, "float3()", "The ray's direction in world space."},
	{"GetInstanceIndex", state, "uint()", "The position of the hit's instance in the top-level structure."},
	{"GetInstanceID", state, "uint()", "The number that the application gave the hit's instance."},
	{"GetGeometryIndex", state, "uint()", "The position of the hit's geometry in the bottom-level structure."},
	{"GetPrimitiveIndex", state, "uint()", "The position of the hit's primitive in its geometry."},
	{"GetClusterID", state, "uint()", "The cluster of the hit, or CLUSTER_ID_INVALID."},
	{"GetObjectRayOrigin", state, "float3()", "The ray's origin in the space of the hit's instance."},
	{"GetObjectRayDirection", state, "float3()", "The ray's direction in the space of the hit's instance."},
	{"GetObjectToWorld3x4", state, "float3x4()", "The transform of the hit's instance, for column vectors."},
	{"GetObjectToWorld4x3", state, "float4x3()", "The transform of the hit's instance, for row vectors."},
	{"GetWorldToObject3x4", state, "float3x4()", "The inverse transform of the hit's instance, for column vectors."},
	{"GetWorldToObject4x3", state, "float4x3()", "The inverse transform of the hit's instance, for row vectors."},
}

var oneRecord = []function{
	{"Get", state, "E()", "The record."},
}

var manyRecords = []function{
	{"Get", state, "E(); E(uint index)", "One of the records, by default the first."},
}

var recordCount = []function{
	{"Count", state, "uint()", "The number of records that the group received."},
}

var recordSharing = []function{
	{"FinishedCrossGroupSharing", mutation, "bool()",
		"States that this group is done with the record, and returns whether it was the last."},
}

var recordCompletion = []function{
	{"OutputComplete", effect, "void()", "Sends the records on to their node."},
}

var nodeValidity = []function{
	{"IsValid", state, "bool()", "Whether the graph has a node for this output."},
}

var recordAllocation = []function{
	{"GetThreadNodeOutputRecords", mutation, "ThreadNodeOutputRecords<E>(uint count)", "Allocates records for this thread to fill."},
	{"GetGroupNodeOutputRecords", effect | state, "GroupNodeOutputRecords<E>(uint count)",
		"Allocates records for the whole group to fill."},
}

var emptyAllocation = []function{
	{"ThreadIncrementOutputCount", effect, "void(uint count)", "Sends empty records on behalf of this thread."},
	{"GroupIncrementOutputCount", effect, "void(uint count)", "Sends empty records on behalf of the whole group."},
}
