// Makes the models of examples/models:  dotnet run --project tools/ExampleModels -- examples/models
using ExampleModels;

if (args is not [string folder])
{
    Console.Error.WriteLine("Usage: ExampleModels FOLDER");
    return 2;
}

Directory.CreateDirectory(folder);
foreach (ObjModel model in new[] { Arch.Build(), Knot.Build(), Crate.Build(), Vase.Build(), Well.Build(), Hydrant.Build() })
    model.Save(folder);
return 0;
