using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Glmaspu.Tests;

public class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Numerics",
        "Data",
        "Genetics",
        "Models",
        "Scores",
        "Tails",
        "SetTests",
        "Scans",
        "Simulation",
        "Plots",
        "Commands",
    ];

    [Fact]
    public void AFolderUsesOnlyThoseAboveIt()
    {
        string root = Repository.PathOf("src/Glmaspu");
        int LayerOf(SyntaxTree tree) =>
            Array.IndexOf(Layers, Path.GetRelativePath(root, tree.FilePath).Split(Path.DirectorySeparatorChar)[0]);
        Assert.Equal(Layers.Order(), Directory.GetDirectories(root).Select(Path.GetFileName).Order());
        SyntaxTree[] trees =
        [
            .. Directory
                .GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
        ];
        var compilation = CSharpCompilation.Create("layers", trees);
        Dictionary<string, int> highest = trees
            .SelectMany(tree =>
                tree.GetRoot()
                    .DescendantNodes()
                    .OfType<BaseTypeDeclarationSyntax>()
                    .Select(type => (type.Identifier.Text, Layer: LayerOf(tree)))
            )
            .GroupBy(type => type.Text)
            .ToDictionary(same => same.Key, same => same.Max(type => type.Layer));

        Assert.Empty(
            from tree in trees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where highest.GetValueOrDefault(name.Identifier.Text, -1) > LayerOf(tree)
            let used = model.GetSymbolInfo(name).Symbol as INamedTypeSymbol
            where
                used is not null
                && used.DeclaringSyntaxReferences.Min(declared => LayerOf(declared.SyntaxTree)) > LayerOf(tree)
            select $"{Path.GetRelativePath(root, tree.FilePath)} uses {name}"
        );
    }
}
