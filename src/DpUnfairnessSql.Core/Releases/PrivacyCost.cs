using DpUnfairnessSql.Noise;

namespace DpUnfairnessSql.Releases;

internal readonly record struct PrivacyCost(Epsilon Epsilon, double Delta = 0);
