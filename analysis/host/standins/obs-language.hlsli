// What OBS puts before every shader.
static const bool obs_glsl_compile = false;
