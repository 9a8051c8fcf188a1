using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.RegularExpressions;
using FrechForest.ML.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;
using static FrechForest.ML.Distributed.Tests.Forests;

namespace FrechForest.ML.Distributed.Tests;

public sealed partial class ProductionSetupTests
{
    [Fact]
    public void TheManualShowsTheCodeThatCompiles()
    {
        string manual = File.ReadAllText(Path.Combine(Repository.Root, "docs", "distributed-training.md"));
        string source = File.ReadAllText(
            Path.Combine(Repository.Root, "tests", "FrechForest.ML.Orleans.Tests", "ProductionSetup.cs")
        );
        string[] shown = Assert
            .Single(CodeBlock().Matches(manual), block => block.Value.Contains("UseTls", StringComparison.Ordinal))
            .Groups[1]
            .Value.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Assert.All(shown, line => Assert.Contains(line, source));
    }

    [Fact]
    public async Task WithTlsOnlyAClientWithTheCertificateCanTrain()
    {
        using X509Certificate2 ours = NewCertificate(),
            another = NewCertificate();
        var (started, _, gateway) = await LocalCluster.StartSilo(null, silo =>
            silo.UseTls(ours, tls => ProductionSetup.TrustOnly(ours, tls)).AddFrechetForestTraining()
        );
        using IHost silo = started;
        Task<IHost> Connect(X509Certificate2 shown) =>
            ClientCommand.Connect([gateway], client =>
                client
                    .UseTls(shown, tls => ProductionSetup.TrustOnly(ours, tls))
                    .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            );

        using IHost client = await Connect(ours);
        FrechetForestTrainer trainer = Trainer(Under(new TestSpace()));
        Assert.Equal(
            Saved(trainer.Fit(Patients)),
            Saved(trainer.OnCluster(client.Services.GetRequiredService<IClusterClient>()).Fit(Patients))
        );
        await Assert.ThrowsAnyAsync<OrleansException>(() => Connect(another));
        await client.StopAsync();
        await silo.StopAsync();
    }

    private static X509Certificate2 NewCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 made = new CertificateRequest(
            "CN=localhost",
            key,
            HashAlgorithmName.SHA256
        ).CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));

        // TLS on Windows cannot use a key that lives only in memory.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), null);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
