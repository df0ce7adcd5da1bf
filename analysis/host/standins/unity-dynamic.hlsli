// What a keyword of #pragma dynamic_branch is read as.
bool unity_DynamicKeyword;
