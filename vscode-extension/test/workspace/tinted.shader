Shader "Tinted"
{
    Properties
    {
        _Tint ("Tint", Color) = (1, 1, 1, 1)
    }
    SubShader
    {
        Tags { "Queue"="Geometry" }
        LOD 100
        Pass
        {
            Name "Tinted"
            HLSLPROGRAM
            #pragma fragment paint
            float4 _Tint;
            float4 paint():SV_Target{return _Tint*2;}
            ENDHLSL
        }
    }
}
