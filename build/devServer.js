/** Serves the add-in at the address in manifest.xml. The first run asks to trust a certificate for localhost. */
export async function devServer() {
  const { getHttpsServerOptions } = await import("office-addin-dev-certs");
  return {
    host: "localhost",
    port: 3000,
    server: { type: "https", options: await getHttpsServerOptions() },
    // Excel on the web reads functions.json from its own origin.
    headers: { "Access-Control-Allow-Origin": "*" },
    // Unless its own host is listed, it refuses the ribbon's icons to Excel on the web as cross-site images.
    allowedHosts: ["localhost"],
    static: false,
    hot: false,
  };
}
