// A small dxc for the tests: it compiles its last argument with the library that HLSL_LSP_TEST_LIBDXCOMPILER
// names, prints DXC's messages to standard error and the listing to standard output. SPIR-V needs spirv-dis.
// With -Fo it writes the binary and no listing, as dxc does.
//
// DXC's interfaces are COM objects, which C can call by the position of a method in its table.
#include <dlfcn.h>
#include <locale.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

typedef struct { uint32_t a; uint16_t b, c; uint8_t d[8]; } Guid;
typedef struct { void **methods; } Object;
typedef struct { const void *data; size_t size; uint32_t encoding; } Buffer;

static const Guid compiler_class = {0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const Guid compiler_interface = {0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const Guid utils_class = {0x6245d6af, 0x66e0, 0x48fd, {0x80, 0xb4, 0x4d, 0x27, 0x17, 0x96, 0x74, 0x8c}};
static const Guid utils_interface = {0x4605c4cb, 0x2019, 0x492a, {0xad, 0xa4, 0x65, 0xf2, 0x0b, 0xb7, 0xd6, 0x7f}};
static const Guid version_interface = {0xb04f5b50, 0x2059, 0x4f12, {0xa8, 0xff, 0xa1, 0xe0, 0xcd, 0xe1, 0xcc, 0x7e}};
static const Guid result_interface = {0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

enum { COMPILE = 3, DISASSEMBLE = 4 };                   // IDxcCompiler3
enum { CREATE_INCLUDE_HANDLER = 9 };                     // IDxcUtils
enum { GET_STATUS = 3, GET_RESULT = 4, GET_ERRORS = 5 }; // IDxcResult
enum { GET_POINTER = 3, GET_SIZE = 4 };                  // IDxcBlob
enum { GET_VERSION = 3 };                                // IDxcVersionInfo
enum { UTF8 = 65001, LONGEST_SHADER = 1 << 20 };

// Older Linux builds give IUnknown a virtual destructor, whose two entries come before an interface's own methods.
static int destructor_entries;

static void *method_of(Object *object, int position) { return object->methods[position + destructor_entries]; }

static void fail(const char *why) {
  fprintf(stderr, "%s\n", why);
  exit(2);
}

static void get(Object *object, int method, void *into) {
  if (((int32_t (*)(Object *, void *))method_of(object, method))(object, into) < 0) fail("a call to DXC failed");
}

static Buffer output(Object *result, int method) {
  Object *blob = NULL;
  get(result, method, &blob);
  if (!blob) return (Buffer){"", 0, 0};
  return (Buffer){((void *(*)(Object *))method_of(blob, GET_POINTER))(blob), ((size_t (*)(Object *))method_of(blob, GET_SIZE))(blob), 0};
}

static void print(FILE *to, Buffer text) { fprintf(to, "%.*s", (int)text.size, text.size ? (const char *)text.data : ""); }

int main(int count, char **arguments) {
  setlocale(LC_CTYPE, "C.UTF-8");
  const char *path = getenv("HLSL_LSP_TEST_LIBDXCOMPILER");
  if (!path) fail("HLSL_LSP_TEST_LIBDXCOMPILER is not set");
  void *library = dlopen(path, RTLD_LAZY);
  if (!library) fail(dlerror());
  int32_t (*create)(const Guid *, const Guid *, Object **) = dlsym(library, "DxcCreateInstance");
  Object *compiler, *utils, *spare, *includes, *result;
  if (!create || create(&compiler_class, &compiler_interface, &compiler) < 0 || create(&utils_class, &utils_interface, &utils) < 0 ||
      create(&compiler_class, &version_interface, &spare) < 0)
    fail("the library has no compiler");
  // In such a build this call destroys the spare object and gives no version.
  uint32_t major = 0, minor = 0;
  ((void (*)(Object *, uint32_t *, uint32_t *))method_of(spare, GET_VERSION))(spare, &major, &minor);
  if (major == 0) destructor_entries = 2;
  get(utils, CREATE_INCLUDE_HANDLER, &includes);

  wchar_t **wide = calloc(count, sizeof *wide);
  int spirv = 0;
  const char *binary_path = NULL;
  for (int i = 1; i < count; i++) {
    size_t room = strlen(arguments[i]) + 1;
    wide[i - 1] = calloc(room, sizeof(wchar_t));
    mbstowcs(wide[i - 1], arguments[i], room);
    spirv |= strcmp(arguments[i], "-spirv") == 0;
    if (strcmp(arguments[i - 1], "-Fo") == 0) binary_path = arguments[i];
  }
  static char text[LONGEST_SHADER];
  FILE *file = fopen(arguments[count - 1], "rb");
  if (!file) fail("cannot read the shader");
  Buffer source = {text, fread(text, 1, sizeof text, file), UTF8};

  int32_t (*compile)(Object *, Buffer *, wchar_t **, uint32_t, Object *, const Guid *, Object **) = method_of(compiler, COMPILE);
  if (compile(compiler, &source, wide, count - 1, includes, &result_interface, &result) < 0) fail("DXC did not compile");
  int32_t status;
  get(result, GET_STATUS, &status);
  print(stderr, output(result, GET_ERRORS));
  if (status < 0) return 1;

  Buffer binary = output(result, GET_RESULT);
  if (binary_path) {
    FILE *saved = fopen(binary_path, "wb");
    if (!saved || fwrite(binary.data, 1, binary.size, saved) != binary.size || fclose(saved)) fail("cannot write the binary");
    return 0;
  }
  if (spirv) {
    FILE *disassembler = popen("spirv-dis --no-color -", "w");
    if (!disassembler) fail("cannot run spirv-dis");
    fwrite(binary.data, 1, binary.size, disassembler);
    return pclose(disassembler) != 0;
  }
  int32_t (*disassemble)(Object *, Buffer *, const Guid *, Object **) = method_of(compiler, DISASSEMBLE);
  if (disassemble(compiler, &binary, &result_interface, &result) < 0) fail("DXC did not disassemble");
  print(stdout, output(result, GET_RESULT));
  return 0;
}
