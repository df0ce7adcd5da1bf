Texture2D paper; SamplerState soft;
static const float gain = 2;
#ifdef VSHADER
float4 main(float4 place : POSITION) : SV_Position { return place * gain; }
#elif defined(PSHADER)
float4 main(float2 uv : TEXCOORD) : SV_Target {
  float4 colour = paper.Sample(soft, uv) * gain;
#if GRAIN > 1
  colour += paper.Sampel(soft, uv * gain);
#endif
  return colour;
}
#endif
