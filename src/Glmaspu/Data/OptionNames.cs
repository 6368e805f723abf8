using System.Text.Json;

namespace Glmaspu.Data;

/// <summary>How an enum value is spelt in options and output: <c>ElasticNet</c> is <c>elastic-net</c>.</summary>
internal static class OptionNames
{
    public static string Of<T>(T value)
        where T : struct, Enum => Of(value.ToString());

    public static string Of(string member) => JsonNamingPolicy.KebabCaseLower.ConvertName(member);
}
