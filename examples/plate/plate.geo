// A plate with a round hole. Mesh it with: gmsh -2 plate.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 2, 1};
Disk(2) = {0.6, 0.5, 0, 0.25};
BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Surface("plate") = {3};
Physical Curve("hot") = Curve In BoundingBox{0.3, 0.2, -1, 0.9, 0.8, 1};
Mesh.MeshSizeMax = 0.05;
