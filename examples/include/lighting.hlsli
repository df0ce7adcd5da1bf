// The light that a surface sends towards the eye.
#ifndef LIGHTING_HLSLI
#define LIGHTING_HLSLI

// The share that is mirrored, which grows from f0 to 1 as the view grazes the surface.
float fresnel(float f0, float cosine)
{
    return f0 + (1 - f0) * pow(saturate(1 - cosine), 5);
}

float highlight(float NdotH, float VdotH, float shininess)
{
    float lobe = pow(saturate(NdotH), shininess) * (shininess + 8) / 8;
    return lobe * fresnel(0.04, VdotH);
}

#endif
