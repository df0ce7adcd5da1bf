DECLARED
struct __SurfaceCorner {
  float4 position : SV_Position;
  float4 onScreen : __SCREEN;
  float3 place : __PLACE;
  float3 normal : __NORMAL;
  float4 tangent : __TANGENT;
  float2 uv : __UV;
  INPUT own : __OWN;
};

__SurfaceCorner __surfaceVertex(CORNER corner, float4 place : POSITION, float3 normal : NORMAL, float4 tangent : TANGENT, float2 uv : TEXCOORD0) {
  __SurfaceCorner to = (__SurfaceCorner)0;
  MOVED
  to.place = corner.vertex.xyz;
  to.position = mul(UNITY_MATRIX_VP, float4(to.place, 1));
  to.onScreen = float4((to.position.xy + to.position.w) / 2, to.position.zw);
  to.normal = normal;
  to.tangent = tangent;
  to.uv = uv;
  return to;
}

float4 __surfacePixel(__SurfaceCorner from) : SV_Target {
  float3 normal = normalize(from.normal), toEye = normalize(_WorldSpaceCameraPos - from.place), toSun = _WorldSpaceLightPos0.xyz;
  INPUT input = from.own;
  OUTPUT output = (OUTPUT)0;
  FILLED
  SURFACE(input, output);
  float3 colour = output.Albedo, bent = float3(0, 0, 1), glow = 0, mirror = 0;
  float alpha = 1, sharpness = 1;
  LIT
  normal = normalize(bent.x * from.tangent.xyz + bent.y * from.tangent.w * cross(normal, from.tangent.xyz) + bent.z * normal);
  float facing = saturate(dot(normal, toSun));
  float glint = pow(max(dot(normal, normalize(toSun + toEye)), 1e-6), sharpness);
  float3 sky = float3(0.13, 0.15, 0.19) + float3(0.03, 0.05, 0.09) * normal.y;
  return float4(colour * (sky + 0.85 * facing) + mirror * glint * facing + glow, alpha);
}
