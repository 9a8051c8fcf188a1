using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Hosting;
using Microsoft.ML;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace FrechForest.ML.Distributed.Tests;

/// <summary>The code that docs/distributed-training.md shows, kept here so that it compiles.</summary>
internal static class ProductionSetup
{
    public static void Silo(HostApplicationBuilder builder, string redis, X509Certificate2 certificate)
    {
        // On a silo
        builder.UseOrleans(silo => silo
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis))
            .ConfigureEndpoints(siloPort: 11111, gatewayPort: 30000)
            .UseTls(certificate, tls => TrustOnly(certificate, tls))
            .AddFrechetForestTraining());
    }

    public static void Client(HostApplicationBuilder builder, string redis, X509Certificate2 certificate)
    {
        // On a client
        builder.UseOrleansClient(client => client
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis))
            .UseTls(certificate, tls => TrustOnly(certificate, tls)));
    }

    public static void TrustOnly(X509Certificate2 certificate, TlsOptions tls)
    {
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (remote, _, _) => remote.RawData.SequenceEqual(certificate.RawData);
        tls.OnAuthenticateAsClient = (_, ssl) => ssl.TargetHost = certificate.GetNameInfo(X509NameType.SimpleName, forIssuer: false);
    }
}
