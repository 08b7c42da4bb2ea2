// One server for each security policy named, offering that policy alone and trusting any client.
const { OPCUAServer, MessageSecurityMode, SecurityPolicy } = require("node-opcua");

async function serve(policies) {
  for (const policy of policies) {
    const server = new OPCUAServer({
      port: 0, host: "127.0.0.1", hostname: "127.0.0.1",
      securityPolicies: [SecurityPolicy[policy]], securityModes: [MessageSecurityMode.SignAndEncrypt],
    });
    await server.start();
    console.log(policy, server.getEndpointUrl(), server.certificateFile);
  }
}

serve(process.argv.slice(2));
