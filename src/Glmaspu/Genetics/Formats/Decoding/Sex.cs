namespace Glmaspu.Genetics;

internal enum Sex : byte
{
    Unknown,
    Male,
    Female,
}

internal static class SexCodes
{
    /// <summary>PLINK's codes. Any other, such as 0, -9 or NA, means unknown.</summary>
    public static Sex Parse(ReadOnlySpan<char> code) =>
        code switch
        {
            "1" or "M" or "m" or "male" or "Male" or "MALE" => Sex.Male,
            "2" or "F" or "f" or "female" or "Female" or "FEMALE" => Sex.Female,
            _ => Sex.Unknown,
        };
}
