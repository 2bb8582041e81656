// The cross-section of a chip under a heat sink with five fins, in metres.
// Mesh it with: gmsh -2 heat-sink.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.04, 0.004};
For k In {0:4}
  Rectangle(2 + k) = {0.0095*k, 0.004, 0, 0.002, 0.02};
EndFor
BooleanUnion(7) = {Surface{1}; Delete;}{Surface{2:6}; Delete;};
Rectangle(8) = {0.012, -0.002, 0, 0.016, 0.002};
Coherence;  // the chip and the sink share the nodes between them

Physical Surface("aluminium") = {7};
Physical Surface("chip") = {8};
outside() = Abs(CombinedBoundary{Surface{7, 8};});
outside() -= Curve In BoundingBox{-1, -1, -1, 1, 0.0001, 1};
Physical Curve("air") = outside();
Mesh.MeshSizeMax = 0.0005;
