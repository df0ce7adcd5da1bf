// What Unity defines for a surface shader.
#define INTERNAL_DATA
#define WorldNormalVector(input, normal) (normal)
#define WorldReflectionVector(input, normal) reflect(input.worldRefl, normal)
