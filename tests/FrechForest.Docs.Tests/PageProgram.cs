using System.Text;
using System.Text.RegularExpressions;
using Markdig.Syntax;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace FrechForest.Docs.Tests;

/// <summary>
/// Joins the C# blocks of a page into one program. Each block is a local function inside the one before it, so it sees
/// the earlier variables and may also declare them anew. Usings and types count for the whole page. A comment such as
/// <c>&lt;!-- given: string path, int count --&gt;</c>, which readers do not see, declares variables for what follows.
/// </summary>
internal sealed partial class PageProgram
{
    /// <summary>What docs/getting-started.md introduces. A readme does without, since it must stand alone.</summary>
    private const string SharedUsings = """
        using FrechForest.ML;
        using FrechForest.Spaces;
        using Microsoft.ML;
        using Microsoft.ML.Data;
        """;

    /// <inheritdoc cref="SharedUsings"/>
    private const string SharedVariables = """
        MLContext ml, IDataView data, FrechetColumn label, FrechetColumn[] features,
        FrechetForestTrainer trainer, FrechetForestTransformer model
        """;

    /// <summary>Those of a new console project.</summary>
    private const string ImplicitUsings = """
        using System;
        using System.Collections.Generic;
        using System.IO;
        using System.Linq;
        using System.Net.Http;
        using System.Threading;
        using System.Threading.Tasks;
        """;

    private readonly string _pageName;
    private readonly StringBuilder _usings = new(ImplicitUsings);
    private readonly StringBuilder _statements = new();
    private readonly StringBuilder _types = new();
    private int _openScopes;

    public PageProgram(Page page)
    {
        _pageName = page.Name;
        if (!page.IsReadme)
        {
            _usings.Append(SharedUsings);
            OpenScope(SharedVariables);
        }

        foreach (LeafBlock block in page.Document.Descendants<LeafBlock>())
        {
            if (block is FencedCodeBlock fence && CSharpName().IsMatch(fence.Info ?? ""))
                AddExample(fence.Lines.ToString(), firstLine: fence.Line + 2);
            else if (block is HtmlBlock && Given().Match(block.Lines.ToString()) is { Success: true } given)
                OpenScope(AtLine(block.Line + 1, given.Groups["variables"].Value));
        }
    }

    /// <summary>The errors of each block by itself, some of which joining the blocks would hide.</summary>
    public List<Diagnostic> SyntaxErrors { get; } = [];

    public string Source => $"{_usings}\n{_statements}\n{new string('}', _openScopes)}\n{_types}";

    [GeneratedRegex("^(csharp|cs|c#)$", RegexOptions.IgnoreCase)]
    private static partial Regex CSharpName();

    [GeneratedRegex(@"<!--\s*given:(?<variables>.*?)-->", RegexOptions.Singleline)]
    private static partial Regex Given();

    private void AddExample(string code, int firstLine)
    {
        CompilationUnitSyntax example = SyntaxFactory.ParseCompilationUnit(AtLine(firstLine, code));
        SyntaxErrors.AddRange(example.GetDiagnostics());
        OpenScope(parameters: "");
        foreach (SyntaxNode node in example.ChildNodes())
        {
            StringBuilder section = node switch
            {
                UsingDirectiveSyntax => _usings,
                GlobalStatementSyntax => _statements,
                _ => _types,
            };
            int line = node.GetLocation().GetMappedLineSpan().StartLinePosition.Line + 1;
            section.Append(AtLine(line, node.ToString()));
        }
    }

    private void OpenScope(string parameters)
    {
        _openScopes++;
        _statements.Append("\nasync Task Scope").Append(_openScopes).Append('(').Append(parameters).Append(") {");
    }

    /// <summary>Makes the compiler report the code at its place in the page.</summary>
    private string AtLine(int line, string code) => $"\n#line {line} \"{_pageName}\"\n{code}\n";
}
