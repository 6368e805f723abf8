using Glmaspu.Data;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

/// <summary>A context for each chromosome of a model with LOCO predictions. Only the latest few are kept. Thread-safe.</summary>
internal sealed class ChromosomeContexts(LocoModel model, TestContext whole)
{
    /// <summary>A fit and its draws take about this much for each subject and coefficient.</summary>
    private const long BytesPerValue = 80;
    private const long MostBytes = 256 << 20;

    private readonly int _most = (int)
        Math.Clamp(MostBytes / BytesPerValue / model.N / (model.Coefficients.Count + 2), 2, 32);
    private readonly OrderedDictionary<int, Lazy<TestContext>> _latest = [];

    public TestContext For(IColumnSource source)
    {
        int chromosome = model.ChromosomeOf(source);
        Lazy<TestContext>? context;
        lock (_latest)
        {
            if (!_latest.Remove(chromosome, out context))
                context = new(() =>
                    new(model.For(chromosome), whole.Options, whole.KeptBytes / _most) { Set = whole.Set }
                );
            _latest[chromosome] = context;
            if (_latest.Count > _most)
                _latest.RemoveAt(0);
        }
        return context.Value;
    }
}
