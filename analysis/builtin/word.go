package builtin

// Word is a name with nothing to it but its meaning.
type Word struct{ Name, Doc string }

func findWord(words []Word, name string) *Word {
	for i := range words {
		if words[i].Name == name {
			return &words[i]
		}
	}
	return nil
}

// LookupKeyword returns the keyword or scalar type of that name, or nil.
func LookupKeyword(name string) *Word { return findWord(keywords, name) }

// Keywords returns every keyword and scalar type.
func Keywords() []Word { return keywords }

// LookupPredeclared returns the global name that fits no other table, or nil: a namespace, a
// descriptor heap, or the vector or matrix template.
func LookupPredeclared(name string) *Word { return findWord(predeclared, name) }

// Predeclared returns every name that LookupPredeclared finds.
func Predeclared() []Word { return predeclared }

// Declares reports whether any of this package's tables gives the name a meaning as a type or a value.
func Declares(name string) bool {
	return LookupIntrinsic(name) != nil || LookupObject(name) != nil || LookupConstant(name) != nil ||
		LookupEnum(name) != nil || LookupPredeclared(name) != nil
}

var predeclared = []Word{
	{"vector", "A vector of a given scalar type and length, by default float4."},
	{"matrix", "A matrix of a given scalar type, rows and columns, by default float4x4."},
	{"ResourceDescriptorHeap", "Gives any resource by its index in the heap, from shader model 6.6."},
	{"SamplerDescriptorHeap", "Gives any sampler by its index in the heap, from shader model 6.6."},
	{"dx", "The namespace of what only Direct3D has."},
	{"vk", "The namespace of what only Vulkan has."},
	{"std", "The namespace of is_same."},
	{"hlsl", "The namespace of the utilities in the compiler's headers."},
	{"__func__", "The name of the enclosing function."},
	{"__FUNCTION__", "The name of the enclosing function."},
	{"__PRETTY_FUNCTION__", "The signature of the enclosing function."},
}

var keywords = []Word{
	// Statements
	{"if", "Runs a statement when a condition holds."},
	{"else", "Runs a statement when the condition of the if does not hold."},
	{"switch", "Jumps to the case that matches an integer."},
	{"case", "Labels the place that a switch jumps to for one value."},
	{"default", "Labels the place that a switch jumps to when no case matches."},
	{"for", "A loop with a start, a condition and a step."},
	{"while", "A loop that runs as long as a condition holds."},
	{"do", "A loop that tests its condition after each pass."},
	{"break", "Leaves the loop or switch."},
	{"continue", "Starts the loop's next pass."},
	{"return", "Leaves the function, with its result."},
	{"discard", "Drops the pixel's output."},

	// Expressions
	{"true", "The bool that converts to 1."},
	{"false", "The bool that converts to 0."},
	{"this", "The object that a method was called on."},
	{"sizeof", "The size of a type in bytes."},
	{"__decltype", "The type of an expression."},

	// Declarations
	{"struct", "A type made of named members."},
	{"class", "The same as a struct."},
	{"interface", "A set of methods that a class promises to have."},
	{"enum", "A type made of named integers."},
	{"typedef", "Gives a type another name."},
	{"using", "Gives a type another name, or brings names in from a namespace."},
	{"namespace", "Groups names under a prefix."},
	{"template", "Makes a function or type depend on types and constants, from HLSL 2021."},
	{"typename", "Introduces a type parameter, or says that a dependent name is a type."},
	{"operator", "Defines an operator for a struct, from HLSL 2021."},
	{"auto", "The type of the initializer."},
	{"cbuffer", "A block of constants, bound to a b register."},
	{"tbuffer", "A block of constants read like a texture, bound to a t register."},
	{"register", "Binds a resource to a register and space."},
	{"packoffset", "Places a constant within its buffer."},
	{"_Static_assert", "Fails the compilation unless a constant condition holds."},

	// Storage
	{"const", "Forbids assignment."},
	{"static", "Makes a global private to the thread, a local outlive its call, or a member belong to its type."},
	{"extern", "Marks a global that the application sets, which is the default."},
	{"uniform", "Marks a value that the application sets for the whole draw."},
	{"groupshared", "Shares a variable among the threads of a group."},
	{"shared", "Shares a variable among effects."},
	{"volatile", "A hint that a variable changes often."},
	{"precise", "Forbids optimizations that would change how the value is rounded."},
	{"globallycoherent", "Makes writes visible to other groups after a barrier."},
	{"reordercoherent", "Makes writes visible across a reordering of threads."},
	{"row_major", "Stores a matrix one row after another."},
	{"column_major", "Stores a matrix one column after another."},
	{"snorm", "Marks a float that is stored in the range from -1 to 1."},
	{"unorm", "Marks a float that is stored in the range from 0 to 1."},
	{"unsigned", "Makes an integer type unsigned."},
	{"inline", "Asks that calls be replaced by the function's body, as they are anyway."},
	{"export", "Makes a library's function visible to the linker."},

	// Parameters
	{"in", "Copies the argument in."},
	{"out", "Copies the parameter back to the argument on return."},
	{"inout", "Copies the argument in, and back on return."},
	{"linear", "Interpolates with perspective correction, which is the default."},
	{"noperspective", "Interpolates linearly on the screen."},
	{"nointerpolation", "Gives every pixel the value of one vertex."},
	{"center", "Interpolates at the centre of the pixel."},
	{"centroid", "Interpolates inside the covered part of the pixel."},
	{"sample", "Interpolates at each sample, and runs the shader once for each."},
	{"point", "A geometry shader's input of one vertex."},
	{"line", "A geometry shader's input of two vertices."},
	{"lineadj", "A geometry shader's input of a line and its two neighbouring vertices."},
	{"triangle", "A geometry shader's input of three vertices."},
	{"triangleadj", "A geometry shader's input of a triangle and its three neighbouring vertices."},
	{"vertices", "A mesh shader's output of vertices."},
	{"indices", "A mesh shader's output of the vertices that make each primitive."},
	{"primitives", "A mesh shader's output of values for each primitive."},
	{"payload", "What an amplification shader passed to this mesh shader."},

	// Effects
	{"technique", "A way to draw, made of passes."},
	{"technique10", "A technique for Direct3D 10."},
	{"technique11", "A technique for Direct3D 11."},
	{"pass", "The shaders and states of one draw in a technique."},
	{"compile", "Compiles a function for a profile, in a pass."},
	{"sampler_state", "The settings of an effect's sampler."},

	// Scalar types
	{"void", "No value."},
	{"bool", "True or false, stored in 32 bits."},
	{"int", "A signed 32-bit integer."},
	{"uint", "An unsigned 32-bit integer."},
	{"dword", "The same as uint."},
	{"half", "A 16-bit float with -enable-16bit-types, and a 32-bit one without."},
	{"float", "A 32-bit float."},
	{"double", "A 64-bit float."},
	{"int16_t", "A signed 16-bit integer."},
	{"int32_t", "The same as int."},
	{"int64_t", "A signed 64-bit integer."},
	{"uint16_t", "An unsigned 16-bit integer."},
	{"uint32_t", "The same as uint."},
	{"uint64_t", "An unsigned 64-bit integer."},
	{"float16_t", "A 16-bit float."},
	{"float32_t", "The same as float."},
	{"float64_t", "The same as double."},
	{"min10float", "A float of at least 10 bits, which DXC treats as min16float."},
	{"min16float", "A float of at least 16 bits."},
	{"min12int", "A signed integer of at least 12 bits, which DXC treats as min16int."},
	{"min16int", "A signed integer of at least 16 bits."},
	{"min16uint", "An unsigned integer of at least 16 bits."},
	{"int8_t4_packed", "Four signed bytes in 32 bits."},
	{"uint8_t4_packed", "Four unsigned bytes in 32 bits."},
}
