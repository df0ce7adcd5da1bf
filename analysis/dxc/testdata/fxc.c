// A stand-in for the command line of fxc.exe, which no package ships. It takes the flags that hlsl-lsp passes, each
// joined to its value, and calls the d3dcompiler_47.dll that lies beside it. Build it with MinGW-w64.
#include <windows.h>
#include <d3dcompiler.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { most = 1024 };

static const struct { const char *name; UINT bit; } switches[] = {
    {"nologo", 0},
    {"Zi", D3DCOMPILE_DEBUG},
    {"Vd", D3DCOMPILE_SKIP_VALIDATION},
    {"Od", D3DCOMPILE_SKIP_OPTIMIZATION},
    {"Zpr", D3DCOMPILE_PACK_MATRIX_ROW_MAJOR},
    {"Gec", D3DCOMPILE_ENABLE_BACKWARDS_COMPATIBILITY},
    {"enable_unbounded_descriptor_tables", D3DCOMPILE_ENABLE_UNBOUNDED_DESCRIPTOR_TABLES},
};

static struct { char path[MAX_PATH]; char *text; } files[most];
static const char *folders[most];
static int file_count, folder_count;

// Returns a file's text behind a #line with its full path, by which the compiler then names it, or NULL.
static char *load(const char *folder, const char *name) {
    char joined[2 * MAX_PATH], *path = files[file_count].path;
    snprintf(joined, sizeof joined, "%s\\%s", folder, name);
    int absolute = name[0] == '/' || name[0] == '\\' || name[1] == ':';
    FILE *file = file_count < most - 1 && GetFullPathNameA(absolute ? name : joined, MAX_PATH, path, NULL) ? fopen(path, "rb") : NULL;
    if (!file) return NULL;
    fseek(file, 0, SEEK_END);
    long size = ftell(file);
    rewind(file);
    char *text = calloc(size + 2 * MAX_PATH, 1);
    char *end = text + sprintf(text, "#line 1 \"%s\"\n", path); // FXC reads no escapes here.
    fread(end, 1, size, file);
    fclose(file);
    return files[file_count++].text = text;
}

static HRESULT WINAPI open_header(ID3DInclude *self, D3D_INCLUDE_TYPE kind, const char *name, const void *parent,
                                  const void **data, UINT *size) {
    char beside[MAX_PATH + 4];
    int includer = file_count - 1;
    while (includer > 0 && files[includer].text != parent) includer--;
    snprintf(beside, sizeof beside, "%s\\..", files[includer].path);
    char *text = load(beside, name);
    for (int i = 0; !text && i < folder_count; i++) text = load(folders[i], name);
    if (!text) return E_FAIL;
    *data = text;
    *size = strlen(text);
    return S_OK;
}

static HRESULT WINAPI close_header(ID3DInclude *self, const void *data) { return S_OK; }

static void print(ID3DBlob *blob, FILE *to) {
    if (blob) fprintf(to, "%.*s", (int)blob->lpVtbl->GetBufferSize(blob), (char *)blob->lpVtbl->GetBufferPointer(blob));
}

static int refuse(const char *why, const char *what) {
    fprintf(stderr, "%s %s\n", why, what);
    return 2;
}

int main(int argc, char **argv) {
    static D3D_SHADER_MACRO macros[most];
    const char *profile = NULL, *entry = "main";
    UINT flags = 0;
    int macro_count = 0;
    if (argc < 2 || argc >= most) return refuse("usage:", "fxc -TPROFILE [flags] FILE");
    for (int i = 1; i < argc - 1; i++) {
        char *flag = argv[i] + 1, *equals = strchr(flag, '=');
        size_t k = 0;
        while (k < ARRAYSIZE(switches) && strcmp(flag, switches[k].name)) k++;
        if (k < ARRAYSIZE(switches)) flags |= switches[k].bit;
        else if (*flag == 'T') profile = flag + 1;
        else if (*flag == 'E') entry = flag + 1;
        else if (*flag == 'I') folders[folder_count++] = flag + 1;
        else if (*flag == 'D' && equals) {
            *equals = 0;
            macros[macro_count++] = (D3D_SHADER_MACRO){flag + 1, equals + 1};
        } else return refuse("unknown flag", argv[i]);
    }

    HMODULE library = LoadLibraryA("d3dcompiler_47.dll");
    if (!library) return refuse("cannot load", "d3dcompiler_47.dll");
    pD3DCompile compile = (pD3DCompile)GetProcAddress(library, "D3DCompile");
    pD3DDisassemble disassemble = (pD3DDisassemble)GetProcAddress(library, "D3DDisassemble");
    char *text = load(".", argv[argc - 1]);
    if (!text) return refuse("cannot read", argv[argc - 1]);

    ID3DIncludeVtbl methods = {open_header, close_header};
    ID3DInclude includes = {&methods};
    ID3DBlob *code = NULL, *messages = NULL, *listing = NULL;
    HRESULT result = compile(text, strlen(text), files[0].path, macros, &includes, entry, profile, flags, 0, &code, &messages);
    print(messages, stderr);
    if (FAILED(result)) return 1;
    result = disassemble(code->lpVtbl->GetBufferPointer(code), code->lpVtbl->GetBufferSize(code), 0, NULL, &listing);
    print(listing, stdout);
    return FAILED(result);
}
