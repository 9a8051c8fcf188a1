using FrechForest.Spaces.Curves.Elastic;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Curves.Views;

/// <summary>Many new curves, compared with a model's representatives in any of the <see cref="CurveViews"/>.</summary>
internal sealed class CurveBlock(CurveEmbedding embedding, float[]?[] representatives, ElasticBlock[] elastic)
    : QueryBlock
{
    private readonly WindowBlock _windows = new();
    private float[][] _points = [];

    public override long BytesPerRow =>
        (sizeof(float) * (long)(embedding.Width + Window.Padding)) + elastic.Sum(block => block.BytesPerRow);

    public override bool Defers => true;

    public override void Load(ReadOnlySpan<FeatureValue> rows)
    {
        if (_points.Length < rows.Length)
            Array.Resize(ref _points, rows.Length);
        for (int row = 0; row < rows.Length; row++)
        {
            _points[row] ??= new float[embedding.Width + Window.Padding];
            if (rows[row].As<Curve>() is { } curve)
                embedding.Embed(curve, _points[row]);
        }

        foreach (ElasticBlock block in elastic)
            block.Load(_points, rows.Length);
    }

    public override void Expect(in Split split)
    {
        if (split.View < 0)
            return;
        Window window = CurveViews.Unpack(split.View);
        WindowBlock.Expect(window, representatives[split.Left]!);
        WindowBlock.Expect(window, representatives[split.Right]!);
    }

    public override void Ask(in Split split, ReadOnlySpan<int> rows, bool[] goesRight)
    {
        if (split.View < 0)
            elastic[~split.View].Ask(split, rows, goesRight);
        else
            _windows.Answer(
                CurveViews.Unpack(split.View),
                _points,
                representatives[split.Left]!,
                representatives[split.Right]!,
                rows,
                goesRight
            );
    }

    public override void Finish(bool[] goesRight)
    {
        foreach (ElasticBlock block in elastic)
            block.Finish(goesRight);
    }
}
