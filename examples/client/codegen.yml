schema: schema.graphql
documents: examples/client/*.graphql
generates:
  examples/client/generated/graphql.mts:
    plugins: [typescript-operations, typed-document-node]
    config:
      useTypeImports: true
      strictScalars: true
      scalars: { Date: string, DateTime: string, Decimal: string, UUID: string }
